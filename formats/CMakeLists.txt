terrabake_layer(terrabake_formats)
target_include_directories(terrabake_formats SYSTEM PRIVATE ${XXHASH_INCLUDE_DIR})
target_link_libraries(terrabake_formats
  PUBLIC terrabake_lib nlohmann_json::nlohmann_json
  PRIVATE meshoptimizer::meshoptimizer PkgConfig::minizip PkgConfig::zstd PNG::PNG pugixml::pugixml TIFF::TIFF
          TinyGLTF::TinyGLTF ZLIB::ZLIB ${CMAKE_DL_LIBS})

terrabake_module(proj SOURCES geodesy/proj_module.cpp LIBRARIES PkgConfig::proj ${GEOTIFF_LIBRARY})
target_include_directories(terrabake_proj SYSTEM PRIVATE ${GEOTIFF_INCLUDE_DIR})
terrabake_module(exr SOURCES rasters/exr_module.cpp LIBRARIES OpenEXR::OpenEXR)
if(GDAL_FOUND)
  terrabake_module(gdal SOURCES rasters/gdal_module.cpp LIBRARIES GDAL::GDAL)
endif()
