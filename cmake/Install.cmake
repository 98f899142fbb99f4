include(CMakePackageConfigHelpers)

# The folders are fixed, because the program finds its modules and the viewer by its own place.
install(TARGETS terrabake_runtime EXPORT terrabake
  LIBRARY DESTINATION lib COMPONENT runtime
  FILE_SET HEADERS DESTINATION include COMPONENT runtime
  INCLUDES DESTINATION include)
install(EXPORT terrabake NAMESPACE terrabake:: FILE terrabake-config.cmake DESTINATION lib/cmake/terrabake COMPONENT runtime)
write_basic_package_version_file(terrabake-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/terrabake-config-version.cmake DESTINATION lib/cmake/terrabake COMPONENT runtime)

install(TARGETS terrabake RUNTIME DESTINATION bin COMPONENT program)
install(DIRECTORY ${PROJECT_BINARY_DIR}/lib/terrabake DESTINATION lib COMPONENT program USE_SOURCE_PERMISSIONS)
if(TARGET terrabake-view)
  install(TARGETS terrabake-view RUNTIME DESTINATION bin COMPONENT viewer)
endif()
