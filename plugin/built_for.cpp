// The package takes its label from CMake, and the library its layout from the headers. They must agree,
// because QGIS aborts on a library that was compiled for another release.

#include <qgsconfig.h>

#include <QtGlobal>

#include <string_view>

static_assert(std::string_view(_QGIS_VERSION).starts_with(VORONOI_QGIS_VERSION "-"),
              "These are not the QGIS headers that CMake found. Run CMake again, in an empty folder.");
static_assert(QT_VERSION_MAJOR == VORONOI_QT_VERSION,
              "These are not the Qt headers that CMake found. Run CMake again, in an empty folder.");
