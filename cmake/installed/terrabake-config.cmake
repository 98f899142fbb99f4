# find_package(terrabake) gives the library terrabake::runtime, and terrabake_bake(); see docs/installing.md.
include(${CMAKE_CURRENT_LIST_DIR}/terrabake-targets.cmake)
find_program(TERRABAKE_PROGRAM terrabake HINTS ${CMAKE_CURRENT_LIST_DIR}/../../../bin)

# Without it, Ninja would not understand the depfile of a project that asks for an older CMake.
cmake_policy(PUSH)
cmake_policy(SET CMP0116 NEW)

# terrabake_bake(<target> RECIPE <file> OUTPUT <pack> [FLAGS <flag>...])
function(terrabake_bake target)
  cmake_parse_arguments(PARSE_ARGV 1 bake "" "RECIPE;OUTPUT" "FLAGS")
  if(NOT bake_RECIPE OR NOT bake_OUTPUT OR bake_UNPARSED_ARGUMENTS)
    message(FATAL_ERROR "usage: terrabake_bake(<target> RECIPE <file> OUTPUT <pack> [FLAGS <flag>...])")
  endif()
  if(NOT TERRABAKE_PROGRAM)
    message(FATAL_ERROR "terrabake_bake needs the program terrabake; install it, or set TERRABAKE_PROGRAM")
  endif()
  get_filename_component(recipe "${bake_RECIPE}" ABSOLUTE)
  get_filename_component(output "${bake_OUTPUT}" ABSOLUTE BASE_DIR "${CMAKE_CURRENT_BINARY_DIR}")
  set(depfile "${CMAKE_CURRENT_BINARY_DIR}/${target}.d")
  add_custom_command(OUTPUT "${output}"
    COMMAND "${TERRABAKE_PROGRAM}" build "${recipe}" -o "${output}" --depfile "${depfile}"
            --cache "${CMAKE_BINARY_DIR}/terrabake-cache" ${bake_FLAGS}
    DEPENDS "${recipe}" "${TERRABAKE_PROGRAM}"
    DEPFILE "${depfile}"
    COMMENT "Baking ${bake_RECIPE}"
    VERBATIM)
  add_custom_target(${target} ALL DEPENDS "${output}")
endfunction()
cmake_policy(POP)
