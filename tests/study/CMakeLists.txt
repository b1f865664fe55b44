find_package(GSL REQUIRED)

add_executable(study main.cpp models.cpp errors.cpp)
target_link_libraries(study PRIVATE voronoi_core GSL::gsl)
rebuild_on_upgrade(study GSL::gsl)

add_test(NAME study.small COMMAND study --paper ${shared}/reference/paper_tables.csv --check)
set_tests_properties(study.small PROPERTIES LABELS study ${skipped_without_shared})
