pkg_check_modules(TIFF REQUIRED IMPORTED_TARGET libtiff-4)

# OpenCV's codecs are the second opinion on the decoders here.
lcdqc_tests(files lcdqc_vision opencv::imgcodecs PkgConfig::TIFF)
