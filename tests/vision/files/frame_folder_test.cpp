#include "vision/files/frame_folder.hpp"

#include <sys/stat.h>

#include <algorithm>
#include <opencv2/core.hpp>

#include "tests/support/catch.hpp"
#include "tests/support/scratch_folder.hpp"
#include "vision/files/image_file.hpp"

namespace {

using Names = std::vector<std::string>;

const specs::Geometry geometry{4, 2, {0.5, 0.5}, {0.6, 0.6}, {4, 3}};

std::string even(int type, const cv::Scalar& value, cv::Size size = {8, 6}) {
    return vision::encode_png(cv::Mat(size, type, value));
}

const std::string grey = even(CV_8UC1, 100);

Names names_in(const std::filesystem::path& folder) {
    Names names;
    for (const vision::Frame& frame : vision::load_frames(folder, geometry)) {
        names.push_back(frame.pattern.name);
    }
    return names;
}

}  // namespace

TEST_CASE("Frames are found as people save them, and come in the order of the patterns") {
    const tests::ScratchFolder scratch;
    const std::filesystem::path folder = "来料 检验";
    for (const char* name : {"OFF.PNG", "On.jpeg", "checker.tiff", "Checker_Inv.png.png", "block .bmp", "Logo.png"}) {
        scratch.write(folder / name, grey);
    }
    scratch.write(folder / "LOGO.PBM", "P1 4 2 1000 0001");
    for (const char* stray :
         {"Thumbs.db", "desktop.ini", ".DS_Store", "._on.png", "on.xmp", "old/on.png", "caf\xe9.txt"}) {
        scratch.write(folder / stray, "not an image");
    }

    CHECK(names_in(scratch / folder) == Names{"checker", "checker-inv", "block", "off", "on", "LOGO"});
    const vision::FrameFolder found = vision::list_frames(scratch / folder, geometry);
    CHECK(found.notes.empty());
    CHECK(found.files.back().pattern.dots == std::vector<std::uint8_t>{1, 0, 0, 0, 0, 0, 0, 1});
}

TEST_CASE("The signature is known by its name unless a bitmap says otherwise, and a side frame is passed over") {
    const tests::ScratchFolder folder;
    for (const char* name : {"on.png", "off.png", "Signature.png", "block.png", "side.png"}) {
        folder.write(name, grey);
    }
    CHECK(names_in(folder.path()) == Names{"block", "signature", "off", "on"});
    const vision::FrameFolder found = vision::list_frames(folder.path(), geometry);
    CHECK(found.notes.empty());
    CHECK(found.files[1].pattern == specs::signature_patterns(geometry).at(0));

    folder.write("SIGNATURE.pbm", "P1 4 2 1000 0001");
    CHECK(vision::list_frames(folder.path(), geometry).files.at(1).pattern ==
          specs::Pattern{"signature", 4, 2, {1, 0, 0, 0, 0, 0, 0, 1}});
}

TEST_CASE("Saved frames come back with their patterns") {
    std::vector<specs::Pattern> patterns = specs::test_patterns(geometry);
    patterns.push_back({"logo", 4, 2, {0, 1, 1, 0, 0, 0, 0, 1}});
    std::vector<vision::Frame> frames;
    for (const specs::Pattern& pattern : patterns) {
        frames.push_back({pattern, cv::Mat(6, 8, CV_8UC1, cv::Scalar(100))});
    }
    const tests::ScratchFolder folder;
    vision::save_frames(folder.path(), frames);
    CHECK(std::filesystem::exists(folder / "signature.pbm"));
    CHECK_FALSE(std::filesystem::exists(folder / "checker.pbm"));
    CHECK(std::ranges::equal(vision::load_frames(folder.path(), geometry), patterns, {}, &vision::Frame::pattern));
}

TEST_CASE("Files that look meant as frames and are not used are named") {
    const tests::ScratchFolder folder;
    for (const char* name : {"on.png", "on - Copy.png", "off.heic", "logo.pbm"}) {
        folder.write(name, grey);
    }
    const vision::FrameFolder found = vision::list_frames(folder.path(), geometry);
    CHECK(found.files.size() == 1);
    REQUIRE(found.notes.size() == 3);
    CHECK_THAT(found.notes[0].english(), Mentions("on - Copy.png"));
    CHECK_THAT(found.notes[1].english(), Mentions("logo.pbm"));
    CHECK_THAT(found.notes[2].english(), Mentions("off.heic"));
}

TEST_CASE("A folder that cannot be used is refused with the cause") {
    const tests::ScratchFolder folder;
    const auto refused = [&](const std::string& cause) { CHECK_THROWS_WITH(names_in(folder.path()), Mentions(cause)); };
    CHECK_THROWS_WITH(names_in(folder / "absent"), Mentions("cannot be read"));
    refused("holds no frames");
    folder.write("IMG_0001.JPG", grey);
    refused("IMG_0001.JPG");
    folder.write("on.png", grey);

    SECTION("two images of one pattern") {
        folder.write("ON.jpg", grey);
        refused("same pattern");
    }
    SECTION("another size") {
        folder.write("off.png", even(CV_8UC1, 100, {6, 8}));
        refused("off.png is 6 x 8 pixels");
    }
    SECTION("another depth") {
        folder.write("off.png", even(CV_16UC1, 100));
        refused("16-bit grey");
    }
    SECTION("a cut-off image") {
        folder.write("off.png", grey.substr(0, 50));
        refused("off.png is cut off");
    }
    SECTION("a link to nothing") {
        std::filesystem::create_symlink("gone.png", folder / "off.png");
        refused("off.png");
    }
    SECTION("a pipe, which would never end") {
        mkfifo((folder / "off.png").c_str(), 0600);
        refused("off.png");
    }
    SECTION("a bitmap of another part") {
        folder.write("IMG_0001.pbm", "P1 2 2 1001");
        refused("IMG_0001.pbm");
    }
    SECTION("too many frames") {
        for (std::size_t i = 0; i < vision::most_frames; ++i) {
            folder.write(std::to_string(i) + ".png", grey);
            folder.write(std::to_string(i) + ".pbm", "P1 4 2 1000 0001");
        }
        refused("more than 32 frames");
    }
}

TEST_CASE("Few bits in 16 are stretched alike in every frame") {
    const int white = GENERATE(1023, 4095, 16383, 65535);
    const tests::ScratchFolder folder;
    folder.write("off.png", even(CV_16UC1, 0.05 * white));
    folder.write("on.png", even(CV_16UC1, 0.8 * white));
    const auto frames = vision::load_frames(folder.path(), geometry);
    CHECK(cv::mean(frames.at(0).image)[0] / 65535 == Approx(0.05).margin(0.001));
    CHECK(cv::mean(frames.at(1).image)[0] / 65535 == Approx(0.8).margin(0.001));
}

TEST_CASE("Grey that was saved as colour is grey, and colour stays colour") {
    const tests::ScratchFolder folder;
    folder.write("on.png", even(CV_8UC3, {9, 9, 9}));
    const bool in_colour = GENERATE(false, true);
    folder.write("off.png", even(CV_8UC3, {90, 90, in_colour ? 91.0 : 90.0}));
    for (const vision::Frame& frame : vision::load_frames(folder.path(), geometry)) {
        CHECK(frame.image.channels() == (in_colour ? 3 : 1));
    }
}
