pkg_check_modules(IMAGE_FORMATS REQUIRED IMPORTED_TARGET libjpeg libpng libtiff-4>=4.5 libexif)

lcdqc_library(lcdqc_vision)
lcdqc_optimise(lcdqc_vision)
target_link_libraries(lcdqc_vision PUBLIC lcdqc_specs opencv::core opencv::imgproc PRIVATE PkgConfig::IMAGE_FORMATS)
