#include "algorithms/algorithms.h"
#include "algorithms/smoother.h"
#include "hotspots/network_hotspots.h"
#include "input/network_source.h"
#include "network/network_surface.h"
#include "output/hotspot_output.h"
#include "output/segment_output.h"
#include "support/round_number.h"

namespace voronoi {
namespace {

constexpr double mostSegments = 2e7;

void declareNetwork(Signature& signature) {
    NetworkSource::declare(signature);
    signature.number(
        {"SEGMENT_LENGTH", Text::tr("Longest segment (metres)"),
         Text::tr("Each line is cut into equal parts no longer than this. It changes the resolution, "
                  "never the smoothing. If not set, a round length is chosen to suit the network.")},
        {.excludesLowest = true, .decimals = 2});
    SegmentOutput::declareUnits(signature);
    Smoother::declare(signature);
    Groups::declare(signature);
    HotspotOutput::declareShare(signature);
    NetworkSource::declareAdvanced(signature);
    Smoother::declareAdvanced(signature);
    SegmentOutput::declareOutput(signature);
    HotspotOutput::declareOutput(signature, LayerKind::Lines);
    NetworkSource::declareOutputs(signature);
    Smoother::declareOutputs(signature);
}

void checkSegmentCount(double segments, double segmentLength, double networkLength) {
    if (segments > mostSegments)
        throw UserError(Text::tr("A segment length of %1 would give about %2 segments, and the limit "
                                 "is %3. Set SEGMENT_LENGTH to %4 or more, or study a smaller area.")
                            .arg(formatParameter(segmentLength), formatNumber(std::round(segments)),
                                 formatNumber(mostSegments),
                                 formatParameter(roundNumberAtLeast(
                                     std::max(2 * networkLength / mostSegments, 1.5 * segmentLength)))));
}

class NetworkJob : public Job {
public:
    explicit NetworkJob(const Arguments& arguments)
        : smoother_(arguments), segmentLength_(arguments.optionalNumber("SEGMENT_LENGTH")),
          source_(arguments, smoother_.isAutomatic() ? Scraps::ArePassed : Scraps::TakeEvents),
          titles_(arguments, source_.events()), output_(arguments), hotspots_(arguments, LayerKind::Lines) {}

    QVariantMap run(QgsProcessingContext& context, const Log& log) override {
        QVariantMap outputs;
        NetworkSource::Input input = source_.read(Origins::Drop, Attributes::Keep, context, log);
        // Joining a large network takes seconds, so a hopeless length is refused before it.
        if (segmentLength_ && !input.window)
            checkSegmentCount(input.lines.length() / *segmentLength_, *segmentLength_, input.lines.length());
        const NetworkSpace space = source_.build(input, outputs, log);
        const double segmentLength = segmentLength_.value_or(Segmentation::automaticLength(space.linework()));
        const Groups groups(source_.events(), input.events, space.events(), space.snapped().siteOfInput, log);
        const auto repeats = static_cast<double>(groups.size());
        checkSegmentCount(repeats * Segmentation::count(space.linework(), segmentLength), segmentLength,
                          repeats * space.summary().length);

        NetworkSurface surface(space, segmentLength, log.monitor());
        log.info(Text::tr("Segments: %1, of up to %2.")
                     .arg(formatCount(surface.segments().size()), formatLength(segmentLength)));
        const SegmentLinks links(space.linework(), surface.segments());
        std::vector<SegmentOutput::Map> maps(groups.size());
        SmoothingRun smoothing = smoother_.plan(space, groups.events(), log, 0.2, 0.75);
        for (std::size_t group = 0; group < groups.size(); ++group) {
            surface.mapOnly(groups.events()[group]);
            const std::uint32_t thinnings =
                smoothing.smooth(surface, log, groups.progress(group, 0), groups.progress(group, 1));
            maps[group].expected = surface.expected(thinnings);
            maps[group].observed = observedOnSegments(links, maps[group].expected, groups.events()[group],
                                                      space.snapped().junctionOfSite);
        }

        outputs.insert(smoothing.finish(log));
        outputs.insert(
            output_.write({surface.segments(), input.stored, groups, maps}, titles_, context, log));
        if (hotspots_.isWanted())
            outputs.insert(hotspots_.write(hotspotsOf(maps, links, input.stored, log), input.stored,
                                           {titles_, groups, output_.rateLength()}, context, log));
        return outputs;
    }

private:
    std::vector<Hotspots<HotspotOutput::Stretches>> hotspotsOf(const std::vector<SegmentOutput::Map>& maps,
                                                               const SegmentLinks& links,
                                                               const LineTable& lines, const Log& log) const {
        const auto featureOf = [&](std::uint32_t segment) {
            return recordOf(links.segments()[segment], lines);
        };
        std::vector<Hotspots<HotspotOutput::Stretches>> result;
        for (const SegmentOutput::Map& map : maps) {
            const auto found =
                findHotspots(links, map.expected, map.observed, hotspots_.share(), log.monitor());
            result.push_back({{}, found.whole});
            for (const auto& [tally, segments] : found.ranked)
                result.back().ranked.push_back(
                    {tally,
                     {links.joined(segments), &lines.records[mainOwner(segments, map.expected, featureOf)]}});
        }
        return result;
    }

    Smoother smoother_;
    std::optional<double> segmentLength_;
    NetworkSource source_;
    Titles titles_;
    SegmentOutput output_;
    HotspotOutput hotspots_;
};

} // namespace

Algorithm networkAlgorithm() {
    return {"network",
            Text::tr("Intensity along a network"),
            Group::estimate(),
            Text::tr("Maps events per km along roads or other lines, with no radius to choose."),
            {Text::tr("Turns points on a network, such as crashes on roads, into "
                      "line segments with events per km. Distance is measured along "
                      "the lines, so a hotspot does not spill onto the next street."),
             Smoother::help(),
             Text::tr("Look at the log: it tells how many events were too far "
                      "from any line, and warns if the lines do not connect.")},
            Text::tr("ranking,worst,black spots,monthly,series,roads,streets,lines,crashes,accidents,NKDE"),
            &declareNetwork,
            &prepareJob<NetworkJob>};
}

} // namespace voronoi
