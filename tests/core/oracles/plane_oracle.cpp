#include "oracles/plane_oracle.h"

namespace voronoi::test {
namespace {

using Real = long double;
struct Vertex {
    Real x, y;
};
using Loop = std::vector<Vertex>;

Real areaOf(const Loop& loop) {
    Real twice = 0;
    for (std::size_t i = 0; i < loop.size(); ++i)
        twice += loop[i].x * loop[(i + 1) % loop.size()].y - loop[i].y * loop[(i + 1) % loop.size()].x;
    return twice / 2;
}

Real areaOf(const std::vector<Loop>& loops) {
    Real sum = 0;
    for (const Loop& loop : loops)
        sum += areaOf(loop);
    return sum;
}

/// Keeps a x + b y <= c.
std::vector<Loop> kept(const std::vector<Loop>& loops, Real a, Real b, Real c) {
    std::vector<Loop> result;
    for (const Loop& loop : loops) {
        Loop rest;
        for (std::size_t i = 0; i < loop.size(); ++i) {
            const Vertex p = loop[i];
            const Vertex q = loop[(i + 1) % loop.size()];
            const Real atP = a * p.x + b * p.y - c;
            const Real atQ = a * q.x + b * q.y - c;
            if (atP <= 0)
                rest.push_back(p);
            if (atP * atQ < 0)
                rest.push_back(
                    {(p.x * atQ - q.x * atP) / (atQ - atP), (p.y * atQ - q.y * atP) / (atQ - atP)});
        }
        if (!rest.empty())
            result.push_back(rest);
    }
    return result;
}

/// Relative to the site.
std::vector<Loop> cellOf(const Region& window, std::span<const Point> sites, std::size_t own) {
    const auto local = [&](Point p) { return Vertex{Real{p.x} - sites[own].x, Real{p.y} - sites[own].y}; };
    std::vector<Loop> loops;
    for (const Polygon& polygon : window) {
        for (const Ring& ring : polygon) {
            Loop& loop = loops.emplace_back(ring.size());
            std::transform(ring.begin(), ring.end(), loop.begin(), local);
            if ((areaOf(loop) > 0) != (&ring == &polygon.front()))
                std::reverse(loop.begin(), loop.end());
        }
    }
    for (std::size_t other = 0; other < sites.size(); ++other) {
        const Vertex rival = local(sites[other]);
        if (other != own)
            loops = kept(loops, rival.x, rival.y, (rival.x * rival.x + rival.y * rival.y) / 2);
    }
    return loops;
}

} // namespace

double bruteCellArea(const Region& window, std::span<const Point> sites, std::size_t own) {
    return static_cast<double>(areaOf(cellOf(window, sites, own)));
}

std::vector<double> brutePixelMasses(const Region& window, std::span<const Point> sites,
                                     std::span<const double> masses, const Grid& grid) {
    std::vector<double> pixels(static_cast<std::size_t>(grid.rows) * static_cast<std::size_t>(grid.columns));
    for (std::size_t own = 0; own < sites.size(); ++own) {
        const std::vector<Loop> cell = cellOf(window, sites, own);
        const Real density = masses[own] / areaOf(cell);
        auto pixel = pixels.begin();
        for (int row = 0; row < grid.rows; ++row) {
            const Real top = Real{grid.topLeft.y} - sites[own].y - row * Real{grid.pixelSize};
            const std::vector<Loop> strip = kept(kept(cell, 0, 1, top), 0, -1, grid.pixelSize - top);
            for (int column = 0; column < grid.columns; ++column) {
                const Real left = Real{grid.topLeft.x} - sites[own].x + column * Real{grid.pixelSize};
                *pixel++ += static_cast<double>(
                    density * areaOf(kept(kept(strip, -1, 0, -left), 1, 0, left + grid.pixelSize)));
            }
        }
    }
    return pixels;
}

} // namespace voronoi::test
