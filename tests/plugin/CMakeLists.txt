file(GLOB modules CONFIGURE_DEPENDS test_*.py)
foreach(module ${modules})
    get_filename_component(name ${module} NAME_WE)
    string(REPLACE test_ plugin. name ${name})
    add_test(NAME ${name} COMMAND ${QGIS_PYTHON} -B -m pytest -q ${module} WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
    set_tests_properties(${name} PROPERTIES LABELS plugin TIMEOUT 600 ENVIRONMENT VORONOI_PACKAGE=${VORONOI_PACKAGE})
endforeach()
# The other modules never read the shared data, so none of their failures can pass for a skip.
set_tests_properties(plugin.reference plugin.field PROPERTIES ${skipped_without_shared})
