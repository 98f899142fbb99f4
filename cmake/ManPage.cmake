# A script: writes terrabake.1 from the help that PROGRAM prints, so that the two cannot differ.
function(help_of result)
  execute_process(COMMAND ${PROGRAM} ${ARGN} --help OUTPUT_VARIABLE text COMMAND_ERROR_IS_FATAL ANY)
  set(${result} "${text}" PARENT_SCOPE)
endfunction()

help_of(overview)
string(REGEX REPLACE ".*\nCommands:|\nExamples:.*" "" listing "${overview}")
string(REGEX MATCHALL "\n  [a-z]+" commands "${listing}")
list(TRANSFORM commands STRIP)

set(page [[.TH TERRABAKE 1 "" "terrabake @VERSION@"
.SH NAME
terrabake \- compile terrain into crack-free meshes at every level of detail
.SH SYNOPSIS
.B terrabake
.I COMMAND
.RI [ FILE ...]
.RI [ FLAG ...]
.SH DESCRIPTION
Heightmaps, meshes and OpenVDB grids become a volume of voxels (.tbv), and that becomes a pack of meshes (.tbp).
Lengths are metres, with X east, Y up and Z south.
The manual is in share/doc/terrabake, and a sample in share/terrabake.
.SH EXIT STATUS
0 when done; 1 if diff finds a difference or verify a fault; 2 for bad usage or bad input.
.SH ENVIRONMENT
.TP
.B TERRABAKE_SIMD
An instruction set to use in place of the best, such as SSE4. The output is the same for any.
.TP
.B TMPDIR
Where archives, and formats that can only be read in order, are unpacked.
.SH OPTIONS OF EVERY COMMAND]])
string(CONFIGURE "${page}" page @ONLY)

function(append_roff text)
  string(REPLACE "\\" "\\e" text "${text}")
  string(REPLACE "-" "\\-" text "${text}")
  string(REGEX MATCH "\nExamples:\n.*" examples "${text}")
  string(REGEX REPLACE "\nExamples:\n.*" "" text "${text}")
  string(REGEX REPLACE "\nUsage: ([^\n]*)" "\n.PP\n.B \\1" text "${text}")
  string(REGEX REPLACE "\n([A-Z][^\n]*):\n" "\n.SS \\1\n" text "${text}")
  string(REGEX REPLACE "\n  ([^ \n]+( [^ \n]+)*)( *\n   +|  +)" "\n.TP\n.B \\1\n\\\\&" text "${text}")
  string(REPLACE "\nExamples:\n" "\n.SS Examples\n.nf\n" examples "${examples}")
  string(REGEX REPLACE "\n+" "\n" page "${page}\n${text}${examples}\n.fi\n")
  set(page "${page}" PARENT_SCOPE)
endfunction()

# Every command's help ends with the same few flags.
set(shared "\nOptions:\n.*(\n  --json .*\n  --memory [^\n]*)")
help_of(text merge)
string(REGEX MATCH "${shared}" text "${text}")
set(common "${CMAKE_MATCH_1}")
append_roff("${common}")
foreach(command ${commands})
  help_of(text ${command})
  string(REPLACE "${common}" "" text "${text}")
  string(APPEND page ".SH terrabake ${command}")
  append_roff("${text}")
endforeach()
file(WRITE terrabake.1 "${page}")
