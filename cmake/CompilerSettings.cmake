set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

if(MSVC)
    # The sources are UTF-8, and a folder's unit has more sections than the old object format holds.
    # From Visual Studio 2022, multiply-adds are not fused unless that is asked for.
    add_compile_options(/utf-8 /bigobj /permissive- /Zc:__cplusplus)
    add_compile_definitions(NOMINMAX)
else()
    # Fused multiply-adds would break the predicates' error bounds, and make results depend on the processor.
    add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -ffp-contract=off -fno-math-errno)
    if(VORONOI_WERROR)
        add_compile_options(-Werror)
    endif()
endif()

# For the files that include CGAL, whose interval arithmetic changes the rounding mode.
if(MSVC)
    set(cgal_rounding /fp:strict)
else()
    set(cgal_rounding -frounding-math)
endif()

if(VORONOI_SANITIZE)
    add_compile_options(-fsanitize=${VORONOI_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer)
    add_compile_definitions(_GLIBCXX_ASSERTIONS)
    add_link_options(-fsanitize=${VORONOI_SANITIZE})
endif()

# Most of a file's time goes on the headers of QGIS, Boost and the standard library, which a folder's files share.
# Their private names must therefore differ. Files with options of their own stay apart.
function(compile_by_folder target)
    get_target_property(sources ${target} SOURCES)
    foreach(source ${sources})
        get_filename_component(folder ${source} ABSOLUTE)
        get_filename_component(folder ${folder} DIRECTORY)
        get_filename_component(folder ${folder} NAME)
        set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${folder})
    endforeach()
    set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
endfunction()
