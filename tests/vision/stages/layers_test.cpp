#include <algorithm>
#include <filesystem>
#include <fstream>

#include "tests/support/catch.hpp"

TEST_CASE("each folder of vision includes only those before it") {
    const std::vector<std::string> order{"vision", "picture",     "lattice", "dots",     "glass",
                                         "sizing", "defects",     "fitness", "pipeline", "files",
                                         "motion", "calibration", "evidence"};
    const auto place = [&](const std::filesystem::path& file) {
        return std::ranges::find(order, file.parent_path().filename().string()) - order.begin();
    };
    const std::string start = "#include \"";
    int includes = 0;
    for (const auto& entry : std::filesystem::recursive_directory_iterator("vision")) {
        std::ifstream file(entry.path());
        for (std::string line; entry.is_regular_file() && std::getline(file, line);) {
            if (line.starts_with(start + "vision/")) {
                CAPTURE(entry.path(), line);
                REQUIRE(place(entry.path()) < std::ssize(order));
                CHECK(place(line.substr(start.size())) <= place(entry.path()));
                ++includes;
            }
        }
    }
    CHECK(includes > 100);
}
