# Defines the target QGIS::core and QGIS_VERSION. Set CMAKE_PREFIX_PATH for a QGIS outside the system's folders.
find_path(QGIS_INCLUDE_DIR qgsconfig.h PATH_SUFFIXES qgis)
find_library(QGIS_CORE_LIBRARY qgis_core)

if(QGIS_INCLUDE_DIR)
    file(READ ${QGIS_INCLUDE_DIR}/qgsconfig.h qgis_config)
    string(REGEX MATCH "VERSION \"([0-9]+\\.[0-9]+\\.[0-9]+)" qgis_config "${qgis_config}")
    set(QGIS_VERSION ${CMAKE_MATCH_1})
endif()

include(FindPackageHandleStandardArgs)
find_package_handle_standard_args(QGIS
    REQUIRED_VARS QGIS_CORE_LIBRARY QGIS_INCLUDE_DIR
    VERSION_VAR QGIS_VERSION
    REASON_FAILURE_MESSAGE "Install QGIS's development files (libqgis-dev on Debian), or use ./run")

if(QGIS_FOUND AND NOT TARGET QGIS::core)
    find_package(Qt5 REQUIRED COMPONENTS Core Gui Widgets Xml Network Svg)
    add_library(QGIS::core UNKNOWN IMPORTED)
    set_target_properties(QGIS::core PROPERTIES
        IMPORTED_LOCATION ${QGIS_CORE_LIBRARY}
        INTERFACE_INCLUDE_DIRECTORIES ${QGIS_INCLUDE_DIR}
        INTERFACE_LINK_LIBRARIES "Qt5::Core;Qt5::Gui;Qt5::Widgets;Qt5::Xml;Qt5::Network;Qt5::Svg")
endif()
