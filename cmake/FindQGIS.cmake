# Defines the target QGIS::core, QGIS_VERSION, and QGIS_QT, the major version of Qt.
# Set CMAKE_PREFIX_PATH for a QGIS outside the usual folders.
set(QGIS_QT_VERSION "" CACHE STRING "The Qt that QGIS was built with: by default 5 for QGIS 3, and 6 from QGIS 4")

# An upgrade can move the files.
foreach(remembered QGIS_CORE_LIBRARY QGIS_INCLUDE_DIR)
    if(NOT EXISTS "${${remembered}}")
        unset(${remembered} CACHE)
    endif()
endforeach()

set(qgis_places "")
if(APPLE)
    set(qgis_places /Applications/QGIS.app/Contents /Applications/QGIS-LTR.app/Contents)
elseif(DEFINED ENV{OSGEO4W_ROOT})
    set(qgis_places "$ENV{OSGEO4W_ROOT}/apps/qgis" "$ENV{OSGEO4W_ROOT}/apps/qgis-ltr")
endif()
find_library(QGIS_CORE_LIBRARY qgis_core PATHS ${qgis_places} PATH_SUFFIXES lib Frameworks)
set(qgis_binary "${QGIS_CORE_LIBRARY}")
if(QGIS_CORE_LIBRARY MATCHES "\\.framework$")
    set(qgis_binary "${QGIS_CORE_LIBRARY}/qgis_core")
    find_path(QGIS_INCLUDE_DIR qgsconfig.h HINTS "${QGIS_CORE_LIBRARY}/Headers" NO_DEFAULT_PATH)
endif()
find_path(QGIS_INCLUDE_DIR qgsconfig.h PATHS ${qgis_places} PATH_SUFFIXES qgis include include/qgis)

if(QGIS_INCLUDE_DIR)
    file(READ ${QGIS_INCLUDE_DIR}/qgsconfig.h qgis_config)
    string(REGEX MATCH "define (_QGIS_)?VERSION \"([0-9]+\\.[0-9]+\\.[0-9]+)" qgis_config "${qgis_config}")
    set(QGIS_VERSION ${CMAKE_MATCH_2})
endif()

include(FindPackageHandleStandardArgs)
find_package_handle_standard_args(QGIS
    REQUIRED_VARS QGIS_CORE_LIBRARY QGIS_INCLUDE_DIR
    VERSION_VAR QGIS_VERSION
    REASON_FAILURE_MESSAGE "Install QGIS's development files (libqgis-dev on Debian), or use ./run")

if(QGIS_FOUND AND NOT TARGET QGIS::core)
    if(QGIS_QT_VERSION)
        set(QGIS_QT ${QGIS_QT_VERSION})
    elseif(QGIS_VERSION VERSION_LESS 3.99)
        set(QGIS_QT 5)
    else()
        set(QGIS_QT 6)
    endif()
    set(qt_parts Core Gui Widgets Xml Network Svg)
    find_package(Qt${QGIS_QT} REQUIRED COMPONENTS ${qt_parts})
    list(TRANSFORM qt_parts PREPEND Qt${QGIS_QT}::)
    add_library(QGIS::core UNKNOWN IMPORTED)
    set_target_properties(QGIS::core PROPERTIES
        IMPORTED_LOCATION ${qgis_binary}
        INTERFACE_INCLUDE_DIRECTORIES ${QGIS_INCLUDE_DIR}
        INTERFACE_LINK_LIBRARIES "${qt_parts}")
    if(MSVC)
        # QGIS's headers use M_PI.
        set_target_properties(QGIS::core PROPERTIES INTERFACE_COMPILE_DEFINITIONS _USE_MATH_DEFINES)
    endif()
endif()
