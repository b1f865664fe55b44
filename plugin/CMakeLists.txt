find_package(GDAL REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(voronoi_intensity MODULE ${sources})
target_include_directories(voronoi_intensity PRIVATE .)
target_compile_definitions(voronoi_intensity PRIVATE QT_NO_CAST_TO_ASCII
    VORONOI_VERSION="${PROJECT_VERSION}" VORONOI_QGIS_VERSION="${QGIS_VERSION}" VORONOI_QT_VERSION=${QGIS_QT})
target_link_libraries(voronoi_intensity PRIVATE voronoi_core QGIS::core GDAL::GDAL)
rebuild_on_upgrade(voronoi_intensity QGIS::core Qt${QGIS_QT}::Core ${QGIS_INCLUDE_DIR}/qgsconfig.h)
compile_by_folder(voronoi_intensity)
# Never the target's own name: release 1.0.0 runs from a file of that name, and QGIS's installer would write into it.
set_target_properties(voronoi_intensity PROPERTIES OUTPUT_NAME voronoi_provider)
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND QGIS_VERSION VERSION_GREATER_EQUAL 3.40)
    # With headers this large, GCC gives up that check and says so at length. clang-tidy makes the same one.
    target_compile_options(voronoi_intensity PRIVATE -Wno-misleading-indentation)
endif()
if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
    # Tasks, models and layers can hold our objects after the plugin is unloaded, so the code must stay mapped.
    target_link_options(voronoi_intensity PRIVATE LINKER:-z,nodelete LINKER:--no-undefined LINKER:--as-needed)
endif()
