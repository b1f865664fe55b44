add_executable(core_bench EXCLUDE_FROM_ALL core_bench.cpp)
target_link_libraries(core_bench PRIVATE voronoi_core voronoi_cgal)
target_compile_options(core_bench PRIVATE ${cgal_rounding})
