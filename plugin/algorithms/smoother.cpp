#include "algorithms/smoother.h"

#include "algorithms/sampling_parameters.h"

#include <cmath>

namespace voronoi {

void Smoother::declare(Signature& signature) {
    signature.number({"RETENTION", Text::tr("Retention probability (lower is smoother)"),
                      Text::tr("The share of events in each random subset. 0.1 to 0.3 suits "
                               "most data; 1 gives the plain Voronoi cells, with no smoothing.")},
                     {.usual = 0.2, .highest = 1, .excludesLowest = true, .decimals = 4});
    declareThinnings(signature);
}

void Smoother::declareAdvanced(Signature& signature) {
    signature.text({"RETENTIONS", Text::tr("Several retention probabilities, used in turn"),
                    Text::tr("A list such as 0.1,0.2,0.3. It replaces the single "
                             "probability, and blends those degrees of smoothing in one map."),
                    Shown::UnderAdvanced},
                   {});
    signature.number({"CONVERGENCE", Text::tr("Stop early below this relative change"),
                      Text::tr("Stops once ten thinnings in a row have each changed "
                               "every value by less than this share, such as 0.05 for 5%."),
                      Shown::UnderAdvanced},
                     {});
    signature.number({"TIME_LIMIT", Text::tr("Time limit (seconds)"),
                      Text::tr("Starts no more thinnings after this time, and averages "
                               "those that were done. Reading and writing are not counted."),
                      Shown::UnderAdvanced},
                     {.decimals = 1});
    declareAdvancedSampling(signature);
}

void Smoother::declareOutputs(Signature& signature) {
    signature.numberOutput("TOTAL", Text::tr("Total of the estimate"));
    signature.numberOutput("THINNINGS_DONE", Text::tr("Thinnings done"));
}

QString Smoother::help() {
    return Text::tr(
        "There is no radius to choose. The result averages many random subsets of the "
        "events, in each of which an event is spread over the ground nearest to it. It "
        "is detailed where events are dense, smooth where they are sparse, and adds up "
        "to the number of events. For a smoother result, lower the retention probability.");
}

Smoother::Smoother(const Arguments& arguments)
    : options_{readSampling(arguments), arguments.probabilities("RETENTIONS", mostThinnings),
               arguments.optionalNumber("CONVERGENCE"), arguments.optionalNumber("TIME_LIMIT")} {
    if (options_.retentions.empty())
        options_.retentions = {arguments.number("RETENTION")};
}

std::uint32_t Smoother::run(Surface& surface, QVariantMap& outputs, const Log& log, double from,
                            double to) const {
    const SmoothingResult result = smooth(surface, options_, log.begin(Text::tr("Smoothing"), from, to));
    explain(result, surface.events(), log);
    outputs.insert("THINNINGS_DONE", static_cast<qlonglong>(result.thinnings));
    return result.thinnings;
}

void Smoother::explain(const SmoothingResult& result, const Events& events, const Log& log) const {
    const QString done = formatCount(result.thinnings);
    const QString planned = formatCount(options_.thinnings);
    const auto [lowest, highest] =
        std::minmax_element(options_.retentions.begin(), options_.retentions.end());
    if (*lowest == 1) {
        log.info(Text::tr(
            "A retention probability of 1 gives the plain Voronoi estimate, which was computed once."));
        return;
    }
    if (result.reason == StopReason::Converged)
        log.info(Text::tr("Stopped after %1 of %2 thinnings, because the estimate has "
                          "converged: the largest relative change stayed below %3.")
                     .arg(done, planned, formatNumber(options_.convergence.value_or(0))));
    else if (result.reason == StopReason::OutOfTime)
        log.warn(Text::tr("Stopped after %1 of %2 thinnings, because the time limit was reached. "
                          "The result is the average of those, and may differ from run to run.")
                     .arg(done, planned));
    else if (options_.convergence)
        log.info(
            Text::tr("All %1 thinnings were done: the estimate did not converge to within %2 before that.")
                .arg(done, formatNumber(*options_.convergence)));
    else
        log.info(Text::tr("Thinnings done: %1.").arg(done));

    if (result.thinnings < options_.retentions.size())
        log.warn(
            Text::tr(
                "There were fewer thinnings than retention probabilities, so only the first %1 were used.")
                .arg(done));
    const double timesKept = *highest * result.thinnings;
    if (timesKept < 5)
        log.warn(Text::tr("Each event is used only about %1 times, so the result is mostly "
                          "chance. Use more thinnings or a larger retention probability.")
                     .arg(formatNumber(timesKept, 2)));
    else if (*highest * static_cast<double>(events.size()) < 3)
        log.warn(
            Text::tr("With so few events, most subsets hold one or none, and the "
                     "result is nearly flat. A larger retention probability shows more."));
    if (options_.sampling == Sampling::Independent || result.reason != StopReason::Completed ||
        *lowest != *highest || std::abs(timesKept - std::round(timesKept)) > 1e-9)
        log.info(
            Text::tr("With these settings the events are not all used equally "
                     "often, so the total differs a little from theirs."));
}

} // namespace voronoi
