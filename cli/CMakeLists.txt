file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_executable(terrabake ${sources})
target_include_directories(terrabake PRIVATE .)
target_link_libraries(terrabake PRIVATE terrabake_pipelines CLI11::CLI11)
# Nothing here is hot, and it compiles in half the time.
target_compile_options(terrabake PRIVATE $<$<CONFIG:Release>:-O1>)
set_source_files_properties(main.cpp PROPERTIES COMPILE_DEFINITIONS TERRABAKE_VERSION="${PROJECT_VERSION}")
add_dependencies(terrabake terrabake_modules)
