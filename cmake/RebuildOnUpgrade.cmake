include(Fingerprint)

# Packaged files keep the date of their making, so after an upgrade they can look older than what was compiled from their
# predecessors. A fingerprint on the compiler's command line makes the target, and all that link to it, compile again.
# The arguments are imported targets, or a header that stands for a library without a binary.
function(rebuild_on_upgrade target)
    set(files "")
    foreach(file IN LISTS ARGN)
        if(TARGET ${file})
            get_target_property(file ${file} LOCATION)
            # Where the version is part of a library's file name, the build notices the new name and runs CMake by itself.
            file(GLOB versions CONFIGURE_DEPENDS "${file}.*")
        endif()
        list(APPEND files "${file}")
    endforeach()
    fingerprint(digest ${files})
    string(TOUPPER "${target}_LIBRARIES" name)
    target_compile_definitions(${target} PUBLIC ${name}=${digest})

    # Any other change stops the build once, and makes the next one run CMake.
    set(trigger ${CMAKE_CURRENT_BINARY_DIR}/${target}.upgraded)
    file(TOUCH ${trigger})
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${trigger})
    add_custom_target(${target}_libraries
        COMMAND ${CMAKE_COMMAND} "-DFILES=${files}" -DEXPECTED=${digest} -DTRIGGER=${trigger}
                -P ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/CheckFingerprint.cmake
        COMMENT "Checking the libraries of ${target}"
        VERBATIM)
    add_dependencies(${target} ${target}_libraries)
endfunction()
