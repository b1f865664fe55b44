set(shared ${PROJECT_SOURCE_DIR}/../shared)
set(skipped_without_shared SKIP_REGULAR_EXPRESSION "The shared data is missing")

add_subdirectory(core)
add_subdirectory(study)
add_subdirectory(bench)
if(VORONOI_PLUGIN)
    add_subdirectory(plugin)
endif()
