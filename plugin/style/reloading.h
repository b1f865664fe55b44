#pragma once

#include "host/storage.h"

#include <functional>

class QgsMapLayer;
class QgsProject;

namespace voronoi {

/// Has the project's layers of a file or table that was just replaced read it again, and then passes each to
/// `renew` on the main thread. From any thread.
void reloadLayersOf(const Storage& storage, QgsProject& project,
                    const std::function<void(QgsMapLayer&)>& renew);

} // namespace voronoi
