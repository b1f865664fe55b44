find_package(GDAL REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(voronoi_intensity MODULE ${sources})
target_include_directories(voronoi_intensity PRIVATE .)
target_compile_definitions(voronoi_intensity PRIVATE VORONOI_VERSION="${PROJECT_VERSION}" QT_NO_CAST_TO_ASCII)
target_link_libraries(voronoi_intensity PRIVATE voronoi_core QGIS::core GDAL::GDAL)
compile_by_folder(voronoi_intensity)
if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
    # Tasks, models and layers can hold our objects after the plugin is unloaded, so the code must stay mapped.
    target_link_options(voronoi_intensity PRIVATE LINKER:-z,nodelete LINKER:--no-undefined LINKER:--as-needed)
endif()
