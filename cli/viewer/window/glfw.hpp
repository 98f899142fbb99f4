// GLFW, without the OpenGL header that it would include: libepoxy has its own.
#pragma once

#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>
