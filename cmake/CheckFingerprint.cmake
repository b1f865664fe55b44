# Runs before every build, with FILES, EXPECTED and TRIGGER from rebuild_on_upgrade.
include(${CMAKE_CURRENT_LIST_DIR}/Fingerprint.cmake)
fingerprint(found ${FILES})
if(NOT found STREQUAL EXPECTED)
    file(TOUCH ${TRIGGER})
    message(FATAL_ERROR "QGIS or another library has changed since CMake last ran. Repeat this command to build for it.")
endif()
