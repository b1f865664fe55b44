#pragma once

#include "host/storage.h"

class QgsProject;

namespace voronoi {

/// Has the project's layers of a file or table that was just replaced read it again. From any thread.
void reloadLayersOf(const Storage& storage, QgsProject& project);

} // namespace voronoi
