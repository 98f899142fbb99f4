cmake_minimum_required(VERSION 3.16)
project(walk LANGUAGES CXX)

find_package(terrabake REQUIRED)
add_executable(walk walk.cpp)
target_link_libraries(walk PRIVATE terrabake::runtime)
