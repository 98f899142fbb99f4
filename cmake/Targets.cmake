# A layer: every source file under the current folder, except the modules' and those in a further folder that is named.
function(terrabake_layer name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  list(FILTER sources EXCLUDE REGEX "/module/[^/]*$")
  foreach(folder ${ARGN})
    file(GLOB_RECURSE apart ${folder}/*.cpp)
    list(REMOVE_ITEM sources ${apart})
  endforeach()
  add_library(${name} STATIC ${sources})
  target_include_directories(${name} PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
endfunction()

# A module that the program opens when a file needs it; see formats/modules/module.hpp.
function(terrabake_module name)
  cmake_parse_arguments(module "" "" "SOURCES;LIBRARIES" ${ARGN})
  add_library(terrabake_${name} MODULE ${module_SOURCES})
  target_link_libraries(terrabake_${name} PRIVATE terrabake_formats ${module_LIBRARIES})
  target_link_options(terrabake_${name} PRIVATE -Wl,--gc-sections)
  set_target_properties(terrabake_${name} PROPERTIES
    OUTPUT_NAME ${name} PREFIX "" LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib/terrabake)
  add_dependencies(terrabake_modules terrabake_${name})
endfunction()

add_custom_target(terrabake_modules)
