find_package(GSL REQUIRED)

add_executable(study main.cpp models.cpp errors.cpp)
target_link_libraries(study PRIVATE voronoi_core GSL::gsl)
rebuild_on_upgrade(study GSL::gsl)

add_executable(compare_study compare/main.cpp compare/county.cpp compare/trial.cpp compare/outcome.cpp)
target_link_libraries(compare_study PRIVATE voronoi_core)
compile_by_folder(compare_study)

add_test(NAME study.compare COMMAND compare_study --check)
set_tests_properties(study.compare PROPERTIES LABELS study)
add_test(NAME study.small COMMAND study --paper ${shared}/reference/paper_tables.csv --check)
set_tests_properties(study.small PROPERTIES LABELS study ${skipped_without_shared})
