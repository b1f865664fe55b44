find_package(GTest REQUIRED)
find_package(GDAL REQUIRED)
include(GoogleTest)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_executable(core_tests ${sources})
target_include_directories(core_tests PRIVATE .)
target_link_libraries(core_tests PRIVATE voronoi_core voronoi_cgal GDAL::GDAL GTest::gtest_main)
target_precompile_headers(core_tests PRIVATE <gtest/gtest.h> <random>)
if(NOT MSVC)
    # The tests' own code takes longer to optimise than to run.
    target_compile_options(core_tests PRIVATE -O1)
    set_source_files_properties(oracles/cgal_delaunay.cpp
        PROPERTIES COMPILE_OPTIONS -frounding-math SKIP_PRECOMPILE_HEADERS ON)
endif()
gtest_discover_tests(core_tests DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60 PROPERTIES LABELS core)
