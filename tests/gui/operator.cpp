#include "tests/gui/operator.hpp"

namespace tests {

void open_lot(StationWindow& window, const std::string& name, int quantity, const std::string& part,
              const std::string& first_word) {
    window.click("Open a new lot");
    window.wait_for("Sampling plan");
    window.screenshot("open-lot-empty");
    window.choose("Part", part);
    window.fill("Supplier", "Example Supplier");
    window.fill("Quantity", std::to_string(quantity));
    window.fill("Lot name", name);
    window.wait_for_control("Open lot");
    window.screenshot("open-lot");
    window.click("Open lot");
    window.wait_for(first_word);
}

void test_without_lot(StationWindow& window, const std::string& part) {
    window.click("Test without a lot");
    window.choose("Part", part);
    window.click("Start");
    window.wait_for("READY");
}

void plant(StationWindow& window, const std::string& label) {
    window.press("F6");
    window.click("Nothing: a good module");
    if (!label.empty()) {
        window.press("F6");
        window.click(label);
        window.screenshot("practice");
        window.click("Use these");
    }
}

void pass_unit(StationWindow& window, const std::string& serial) {
    window.scan(serial);
    window.wait_for_control("All checks OK");
    window.press("space");
    window.wait_for("PASS");
}

std::filesystem::path give_viewer(Program& program) {
    std::filesystem::path viewer = program.home.write("bin/xdg-open", "#!/bin/sh\n/bin/mv \"$1\" ~/viewed.pdf\n");
    std::filesystem::permissions(viewer, std::filesystem::perms::owner_all);
    program.environment["PATH"] = viewer.parent_path();
    return viewer;
}

std::filesystem::path database_file_of(const Program& program) {
    return program.home / ".local/share/lcdqc/lcdqc.db";
}

}  // namespace tests
