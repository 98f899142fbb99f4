terrabake_layer(terrabake_lib)
target_include_directories(terrabake_lib SYSTEM PRIVATE ${XXHASH_INCLUDE_DIR} ${STB_INCLUDE_DIR})
target_link_libraries(terrabake_lib PUBLIC fmt::fmt glm::glm TBB::tbb PRIVATE hwy::hwy)
# Keeps the scalar target, which the tests hold the others to.
target_compile_definitions(terrabake_lib PRIVATE HWY_COMPILE_ALL_ATTAINABLE)
