# A program for each NAME_bench.cpp, which `./run bench` builds and runs. It prints its figures, and fails when one
# misses its limit.
file(GLOB sources CONFIGURE_DEPENDS *_bench.cpp)
foreach(source ${sources})
    cmake_path(GET source STEM name)
    add_executable(${name} EXCLUDE_FROM_ALL ${source} ${PROJECT_SOURCE_DIR}/tests/support/scratch_folder.cpp)
    set_target_properties(${name} PROPERTIES UNITY_BUILD OFF)
    target_link_libraries(${name} PRIVATE lcdqc_station opencv::imgcodecs opencv::video)
endforeach()
target_sources(accuracy_bench PRIVATE ${PROJECT_SOURCE_DIR}/tests/vision/trial.cpp)
target_sources(sweep_bench PRIVATE ${PROJECT_SOURCE_DIR}/tests/vision/sweep.cpp)
