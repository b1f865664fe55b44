#include "output/style.h"

#include "host/compat.h"
#include "host/text.h"

#include <qgscolorrampshader.h>
#include <qgsgraduatedsymbolrenderer.h>
#include <qgslinesymbol.h>
#include <qgsmarkersymbol.h>
#include <qgsrastershader.h>
#include <qgsreadwritecontext.h>
#include <qgssinglebandpseudocolorrenderer.h>
#include <qgssymbollayer.h>

#include <QDomDocument>

namespace voronoi {
namespace {

constexpr const char* maker = "Styled by Voronoi Intensity";

struct MapClass {
    double lower;
    double upper;
    /// From 0 for the quietest class to 1 for the busiest.
    double rank;
    QString label;
};

std::vector<MapClass> classify(std::vector<IntensitySample> samples, int count, const QString& unit) {
    double largest = 0;
    for (const IntensitySample& sample : samples)
        largest = std::max(largest, sample.value);
    const std::vector<double> breaks = classBreaks(std::move(samples), count);
    if (breaks.empty())
        return {{0, largest, 0.5, QString("%1 %2").arg(formatNumber(largest, 3), unit)}};

    const auto text = [&](std::size_t limit) { return formatNumber(breaks[limit], 6); };
    std::vector<MapClass> classes{{0, breaks.front(), 0, Text::tr("up to %1 %2").arg(text(0), unit)}};
    for (std::size_t i = 1; i < breaks.size(); ++i)
        classes.push_back({breaks[i - 1], breaks[i],
                           static_cast<double>(i) / static_cast<double>(breaks.size()),
                           QString("%1 – %2 %3").arg(text(i - 1), text(i), unit)});
    classes.push_back({breaks.back(), std::max(largest, breaks.back()), 1,
                       Text::tr("over %1 %2").arg(text(breaks.size() - 1), unit)});
    return classes;
}

QgsGradientColorRamp rampThrough(const QStringList& colours) {
    QgsGradientStopsList stops;
    for (int i = 1; i + 1 < colours.size(); ++i)
        stops.push_back({i / (colours.size() - 1.0), QColor(colours[i])});
    return {QColor(colours.front()), QColor(colours.back()), false, stops};
}

// Both are perceptually uniform colour maps by Nathaniel Smith and Stéfan van der Walt (CC0).
QgsGradientColorRamp inferno() {
    return rampThrough({"#000004", "#1b0c41", "#4a0c6b", "#781c6d", "#a52c60", "#cf4446", "#ed6925",
                        "#fb9b06", "#f7d13d", "#fcffa4"});
}

/// Reversed and without its palest end, so that the busiest lines stand out on a white map.
QgsGradientColorRamp plasmaForLightMaps() {
    return rampThrough(
        {"#fdca26", "#fb9f3a", "#ed7953", "#d8576b", "#bd3786", "#9c179e", "#7201a8", "#46039f", "#0d0887"});
}

QDomDocument emptyStyle() {
    QDomDocument document("qgis");
    QDomElement root = document.createElement("qgis");
    root.setAttribute("version", Qgis::version());
    root.setAttribute("styleCategories", "Symbology");
    root.appendChild(document.createComment(maker));
    document.appendChild(root);
    return document;
}

/// `makeSymbol` takes a colour and a size in millimetres.
QString graduatedStyle(const std::vector<MapClass>& classes, double smallest, double largest,
                       const std::function<std::unique_ptr<QgsSymbol>(const QColor&, double)>& makeSymbol) {
    QgsGraduatedSymbolRenderer renderer("intensity");
    const auto add = [&](const MapClass& range, const QColor& colour, double size) {
        std::unique_ptr<QgsSymbol> symbol = makeSymbol(colour, size);
        symbol->symbolLayer(0)->setRenderingPass(renderer.ranges().size());
        renderer.addClass(QgsRendererRange(range.lower, range.upper, symbol.release(), range.label));
    };
    for (const MapClass& range : classes) {
        const bool isZero = range.upper == 0;
        add(range, isZero ? QColor("#b4b4b4") : plasmaForLightMaps().color(range.rank),
            isZero ? smallest : smallest + (largest - smallest) * range.rank * range.rank);
    }
    renderer.setSourceSymbol(makeSymbol(Qt::black, smallest).release());
    renderer.setSourceColorRamp(plasmaForLightMaps().clone());
    renderer.setUsingSymbolLevels(true);
    QDomDocument document = emptyStyle();
    document.documentElement().appendChild(renderer.save(document, QgsReadWriteContext()));
    return document.toString();
}

/// Exact zeros get a class of their own: they mean "no event can reach here", not "few events".
std::vector<MapClass> classifyFeatures(std::vector<IntensitySample> samples, const QString& unit) {
    const auto isZero = [](const IntensitySample& sample) { return sample.value == 0; };
    const bool hasZeros = std::any_of(samples.begin(), samples.end(), isZero);
    std::vector<MapClass> classes = classify(std::move(samples), 8, unit);
    // QGIS stores class limits with few decimals, so the top one needs room.
    classes.back().upper *= 1.001;
    if (hasZeros && classes.back().upper > 0)
        classes.insert(classes.begin(), {0, 0, 0, Text::tr("0 (no events)")});
    return classes;
}

} // namespace

QString rasterStyle(std::vector<IntensitySample> samples, const QString& unit) {
    const std::vector<MapClass> classes = classify(std::move(samples), 12, unit);
    QList<QgsColorRampShader::ColorRampItem> items;
    for (const MapClass& range : classes)
        items.push_back({&range == &classes.back() ? std::numeric_limits<double>::infinity() : range.upper,
                         inferno().color(0.04 + 0.96 * range.rank), range.label});
    auto colours = std::make_unique<QgsColorRampShader>(0, classes.back().upper, inferno().clone());
    compat::useDiscreteColours(*colours);
    colours->setColorRampItemList(items);
    auto shader = std::make_unique<QgsRasterShader>(0, classes.back().upper);
    shader->setRasterShaderFunction(colours.release());
    QgsSingleBandPseudoColorRenderer renderer(nullptr, 1);
    renderer.setClassificationMin(0);
    renderer.setClassificationMax(classes.back().upper);
    renderer.setShader(shader.release());

    QDomDocument document = emptyStyle();
    QDomElement pipe = document.createElement("pipe");
    renderer.writeXml(document, pipe);
    document.documentElement().appendChild(pipe);
    return document.toString();
}

QString lineStyle(std::vector<IntensitySample> samples, const QString& unit) {
    return graduatedStyle(
        classifyFeatures(std::move(samples), unit), 0.25, 1.6, [](const QColor& colour, double width) {
            return std::unique_ptr<QgsSymbol>(QgsLineSymbol::createSimple(
                {{"color", colour.name()}, {"width", width}, {"capstyle", "round"}, {"joinstyle", "round"}}));
        });
}

QString pointStyle(std::vector<IntensitySample> samples, const QString& unit) {
    return graduatedStyle(classifyFeatures(std::move(samples), unit), 1.4, 2.8,
                          [](const QColor& colour, double size) {
                              return std::unique_ptr<QgsSymbol>(QgsMarkerSymbol::createSimple(
                                  {{"color", colour.name()}, {"size", size}, {"outline_style", "no"}}));
                          });
}

bool isOurStyle(const QString& start) {
    return start.contains(maker);
}

} // namespace voronoi
