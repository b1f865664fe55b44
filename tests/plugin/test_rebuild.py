"""The build after an upgrade of QGIS, on a miniature of it whose files are dated long ago, as packaged files are."""

import os
import subprocess
from pathlib import Path

import pytest

SOURCE = Path(__file__).resolve().parents[2]
PROJECT = f"""
cmake_minimum_required(VERSION 3.22)
project(miniature CXX)
set(CMAKE_CXX_STANDARD 20)
list(APPEND CMAKE_MODULE_PATH "{SOURCE}/cmake")
include(RebuildOnUpgrade)
find_package(QGIS REQUIRED)
add_library(plugin OBJECT version.cpp "{SOURCE}/plugin/built_for.cpp")
target_link_libraries(plugin QGIS::core)
target_compile_definitions(plugin PRIVATE VORONOI_QGIS_VERSION="${{QGIS_VERSION}}" VORONOI_QT_VERSION=${{QGIS_QT}})
rebuild_on_upgrade(plugin QGIS::core ${{QGIS_INCLUDE_DIR}}/qgsconfig.h)
"""


def install_qgis(version, name, library):
    header = Path("qgis/include/qgsconfig.h")
    header.write_text(f'#define _QGIS_VERSION "{version}-{name}"\n')
    for old in Path("qgis/lib").iterdir():
        old.unlink()
    Path("qgis/lib", library).touch()
    Path("qgis/lib/libqgis_core.so").symlink_to(library)
    for path in (header, Path("qgis/lib", library)):
        os.utime(path, (1e9, 1e9))


def build():
    return subprocess.run(["cmake", "--build", "build"], capture_output=True, text=True)


def compiled():
    return next(Path("build").rglob("version.cpp.o")).read_bytes()


@pytest.fixture(autouse=True)
def built_for_the_old_qgis(in_scratch_folder):
    for folder in ("qgis/include", "qgis/lib"):
        Path(folder).mkdir(parents=True)
    install_qgis("3.40.6", "Old", "libqgis_core.so.3.40.6")
    Path("CMakeLists.txt").write_text(PROJECT)
    Path("version.cpp").write_text("#include <qgsconfig.h>\nconst char* version = _QGIS_VERSION;\n")
    subprocess.run(["cmake", "-B", "build", "-G", "Ninja", f"-DCMAKE_PREFIX_PATH={Path('qgis').resolve()}"], check=True)
    assert build().returncode == 0 and b"3.40.6-Old" in compiled()
    assert "Building" not in build().stdout


def test_a_new_release_is_built_for():
    install_qgis("3.44.16", "New", "libqgis_core.so.3.44.16")
    assert build().returncode == 0 and b"3.44.16-New" in compiled()


def test_a_change_under_the_same_name_stops_the_build_once():
    install_qgis("3.40.6", "Patched", "libqgis_core.so.3.40.6")
    stopped = build()
    assert stopped.returncode != 0 and "has changed since CMake last ran" in stopped.stdout
    assert build().returncode == 0 and b"3.40.6-Patched" in compiled()


def test_headers_of_another_release_than_the_label_do_not_compile():
    header = Path("qgis/include/qgsconfig.h")
    # Of the same size and date, which no fingerprint would notice.
    header.write_text(header.read_text().replace("3.40.6", "3.40.7"))
    os.utime(header, (1e9, 1e9))
    next(Path("build").rglob("built_for.cpp.o")).unlink()
    refused = build()
    assert refused.returncode != 0 and "not the QGIS headers that CMake found" in refused.stdout
