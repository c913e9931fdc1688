// OpenCV's codecs, which only these tests use, start GDAL, and that takes two of its own locks in either order.
#ifdef __SANITIZE_THREAD__

extern "C" const char* __tsan_default_suppressions() {
    return "deadlock:libgdal\n";
}

#endif
