#include "station/testing/glass_json.hpp"

#include <sodium.h>

#include <nlohmann/json.hpp>

#include "specs/support/error.hpp"
#include "vision/files/image_file.hpp"

namespace station {
namespace {

// The logarithm of the light is stored in steps of a quarter of a per cent.
constexpr double codes_per_unit = 400;
constexpr double code_of_zero = 10'000;

std::string png_in_base64(const cv::Mat& image) {
    const std::string png = vision::encode_png(image);
    std::string text(sodium_base64_encoded_len(png.size(), sodium_base64_VARIANT_ORIGINAL), '\0');
    sodium_bin2base64(text.data(), text.size(), reinterpret_cast<const unsigned char*>(png.data()), png.size(),
                      sodium_base64_VARIANT_ORIGINAL);
    text.pop_back();  // the terminator
    return text;
}

cv::Mat image_in_base64(const std::string& text, int type) {
    std::string png(text.size(), '\0');
    std::size_t size = 0;
    const int failure = sodium_base642bin(reinterpret_cast<unsigned char*>(png.data()), png.size(), text.data(),
                                          text.size(), nullptr, &size, nullptr, sodium_base64_VARIANT_ORIGINAL);
    cv::Mat image = failure == 0 ? vision::decode_image({png.data(), size}) : cv::Mat();
    if (image.empty() || image.type() != type) {
        throw specs::Error(tr("A stored picture is damaged."));
    }
    return image;
}

}  // namespace

nlohmann::json json_of(const vision::GlassRecord& glass) {
    cv::Mat light;
    glass.light.convertTo(light, CV_16U, codes_per_unit, code_of_zero);
    return {{"window_mm", {glass.window.size.width, glass.window.size.height}},
            {"corner_radius_mm", glass.window.corner_radius_mm},
            {"centre_mm", {glass.window.centre.x, glass.window.centre.y}},
            {"light", png_in_base64(light)},
            {"structure_origin_mm", {glass.structure.origin.x, glass.structure.origin.y}},
            {"structure", png_in_base64(glass.structure.contrast)}};
}

vision::GlassRecord glass_record_in(const nlohmann::json& json) {
    vision::GlassRecord glass{{{json.at("window_mm").at(0), json.at("window_mm").at(1)}, json.at("corner_radius_mm")}};
    image_in_base64(json.at("light"), CV_16UC1)
        .convertTo(glass.light, CV_32F, 1 / codes_per_unit, -code_of_zero / codes_per_unit);
    glass.window.centre = {json.at("centre_mm").at(0), json.at("centre_mm").at(1)};
    glass.structure.origin = {json.at("structure_origin_mm").at(0), json.at("structure_origin_mm").at(1)};
    glass.structure.contrast = image_in_base64(json.at("structure"), CV_8UC1);
    return glass;
}

}  // namespace station
