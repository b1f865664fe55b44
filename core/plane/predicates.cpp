#include "plane/predicates.h"

#include <CGAL/Exact_predicates_inexact_constructions_kernel.h>

namespace voronoi {
namespace {

CGAL::Epick::Point_2 toCgal(Point point) {
    return {point.x, point.y};
}

} // namespace

bool turnsRightExactly(Point a, Point b, Point c) {
    return CGAL::orientation(toCgal(a), toCgal(b), toCgal(c)) == CGAL::RIGHT_TURN;
}

bool isInCircleExactly(Point a, Point b, Point c, Point query) {
    return CGAL::side_of_oriented_circle(toCgal(a), toCgal(b), toCgal(c), toCgal(query)) ==
           CGAL::ON_POSITIVE_SIDE;
}

} // namespace voronoi
