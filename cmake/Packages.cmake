# Three Debian packages, one for each component. What they link to, dpkg-shlibdeps works out.
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The terrabake project")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "Compiles terrain into crack-free meshes at every level of detail")
set(CPACK_PACKAGE_DIRECTORY ${PROJECT_BINARY_DIR}/packages)
set(CPACK_STRIP_FILES ON)
set(CPACK_DEB_COMPONENT_INSTALL ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION graphics)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)

set(CPACK_DEBIAN_PROGRAM_PACKAGE_NAME terrabake)
set(CPACK_DEBIAN_PROGRAM_DESCRIPTION "The program, its manual and a sample.")
set(CPACK_DEBIAN_PROGRAM_PACKAGE_SUGGESTS "terrabake-view, slurm-client")

set(CPACK_DEBIAN_VIEWER_PACKAGE_NAME terrabake-view)
set(CPACK_DEBIAN_VIEWER_DESCRIPTION "The viewer, which streams packs and sculpts volumes.")
# libepoxy and GLFW open these only when they run.
set(CPACK_DEBIAN_VIEWER_PACKAGE_DEPENDS "terrabake (= ${PROJECT_VERSION}), libegl1, libgl1, libgl1-mesa-dri")

set(CPACK_DEBIAN_RUNTIME_PACKAGE_NAME libterrabake-dev)
set(CPACK_DEBIAN_RUNTIME_DESCRIPTION "The library that draws packs in an engine, with its header and CMake package.")
set(CPACK_DEBIAN_RUNTIME_PACKAGE_RECOMMENDS terrabake)
include(CPack)
