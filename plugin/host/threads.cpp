#include "host/threads.h"

#include <qgsapplication.h>
#include <qgssettings.h>

#include <QThread>

namespace voronoi {

unsigned threadsToUse(const Arguments& arguments) {
    const int cores = std::max(1, QThread::idealThreadCount());
    // Only the desktop copies its setting into QgsApplication. Threads beyond twice the cores would only cost
    // memory.
    for (const int limit : {static_cast<int>(arguments.number("THREADS")), QgsApplication::maxThreads(),
                            QgsSettings().value("qgis/max_threads").toInt()})
        if (limit > 0)
            return static_cast<unsigned>(std::min(limit, 2 * cores));
    return static_cast<unsigned>(cores);
}

} // namespace voronoi
