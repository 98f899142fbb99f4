terrabake_layer(terrabake_lib)
target_link_libraries(terrabake_lib PUBLIC fmt::fmt glm::glm TBB::tbb PRIVATE hwy::hwy)
