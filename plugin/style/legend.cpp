#include "style/legend.h"

#include "host/text.h"

#include <cmath>

namespace voronoi {

std::vector<MapClass> classify(std::vector<IntensitySample> samples, int most, const LegendUnit& unit) {
    const double mean = meanOf(samples);
    const std::vector<double> breaks = classBreaks(std::move(samples), most);
    // Infinity would break the expressions that QGIS makes from a class.
    const double top = breaks.empty() ? 1e30 : std::max(1e30, 1e6 * breaks.back());
    if (breaks.empty())
        return {{0, 0, 0, QString("0 %1").arg(unit.plain)},
                {0, top, 1, Text::tr("over 0 %1").arg(unit.plain)}};

    const QStringList multiples{formatNumber(1000), Text::tr("million"), Text::tr("billion"),
                                Text::tr("trillion")};
    const int thousandfolds =
        unit.scaled.isEmpty() ? 0 : std::min(thousandfoldsToRead(breaks), static_cast<int>(multiples.size()));
    const QString per = thousandfolds == 0 ? unit.plain : unit.scaled.arg(multiples[thousandfolds - 1]);
    const auto text = [&](std::size_t limit) {
        return formatNumber(breaks[limit] * std::pow(1000.0, thousandfolds), 6);
    };

    const std::vector<double> shades = shadesOf(breaks, mean);
    std::vector<MapClass> classes{{0, breaks.front(), 0, Text::tr("up to %1 %2").arg(text(0), per)}};
    for (std::size_t i = 1; i < breaks.size(); ++i)
        classes.push_back(
            {breaks[i - 1], breaks[i], shades[i], QString("%1 – %2 %3").arg(text(i - 1), text(i), per)});
    classes.push_back(
        {breaks.back(), top, shades.back(), Text::tr("over %1 %2").arg(text(breaks.size() - 1), per)});
    return classes;
}

} // namespace voronoi
