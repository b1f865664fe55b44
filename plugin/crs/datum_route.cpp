#include "crs/datum_route.h"

#include "host/compat.h"

#include <ogr_spatialref.h>
#include <qgscoordinatetransformcontext.h>

namespace voronoi {
namespace {

using System = QgsCoordinateReferenceSystem;

bool shareDatum(const System& a, const System& b) {
    const OGRSpatialReference first(a.toWkt(compat::wktForGdal).toUtf8().constData());
    const OGRSpatialReference second(b.toWkt(compat::wktForGdal).toUtf8().constData());
    return first.IsSameGeogCS(&second) != 0;
}

} // namespace

std::vector<System> routeBetween(const System& from, const System& to,
                                 const QgsCoordinateTransformContext& context) {
    std::vector<System> route{from, to};
    const QList<QPair<QString, QString>> choices = context.coordinateOperations().keys();
    if (choices.isEmpty() || context.hasTransform(from, to) || shareDatum(from, to))
        return route;

    int bestFit = 0;
    const auto consider = [&](const System& start, const System& end, bool isAsChosen) {
        if (!shareDatum(from, start) || shareDatum(start, end))
            return;
        // The local projection has no code. A layer goes there by way of the datum on which the project shows
        // it, so that it meets the layers that are on that datum.
        const bool arrives = shareDatum(end, to);
        if (!arrives && !(isAsChosen && to.authid().isEmpty()))
            return;
        const int fit = 1 + (arrives ? 4 : 0) + (start == from ? 2 : 0) + (end == to ? 1 : 0);
        if (fit > bestFit) {
            bestFit = fit;
            route = {from, start, end, to};
        }
    };
    for (const QPair<QString, QString>& choice : choices) {
        const System source(choice.first);
        const System destination(choice.second);
        consider(source, destination, true);
        consider(destination, source, false);
    }
    route.erase(std::unique(route.begin(), route.end()), route.end());
    return route;
}

} // namespace voronoi
