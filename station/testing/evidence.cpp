#include "station/testing/evidence.hpp"

#include <algorithm>

#include <nlohmann/json.hpp>
#include <opencv2/core.hpp>

#include "station/dirt/wipe.hpp"
#include "station/testing/background.hpp"
#include "vision/files/image_file.hpp"

namespace station {
namespace {

constexpr int overview_quality = 75;
constexpr int crop_quality = 88;
constexpr int frame_quality = 95;  // can be measured again
constexpr std::size_t most_wipe_pairs = 12;
constexpr int pair_gap_px = 8;
constexpr int placement_format = 1;

vision::Emphasis emphasis_of(specs::Standing standing) {
    switch (standing) {
        case specs::Standing::rejected:
            return vision::Emphasis::strong;
        case specs::Standing::doubtful:
            return vision::Emphasis::medium;
        case specs::Standing::counted:
            return vision::Emphasis::slight;
        default:
            return vision::Emphasis::none;
    }
}

/// The worst standing first; within it display faults, and then by size.
std::vector<vision::Mark> marks_of(const db::Result& result) {
    std::vector<vision::Mark> marks;
    for (const db::GradedFinding& graded : result.findings) {
        marks.push_back({&graded.finding, marks.size() + 1, emphasis_of(graded.grade.standing)});
    }
    std::ranges::stable_sort(marks, std::greater(), [](const vision::Mark& mark) {
        return std::tuple(mark.emphasis, !specs::is_measured(mark.finding->kind), mark.finding->size_mm());
    });
    return marks;
}

/// The pictures before and after a stress are set side by side, so both show all dots on.
std::vector<vision::Frame> frames_for_overview(const db::Result& result, const std::vector<vision::Frame>& frames) {
    const bool is_compared =
        result.purpose == db::Purpose::reliability_before || result.purpose == db::Purpose::reliability_after;
    const auto on = std::ranges::find_if(frames, [](const vision::Frame& frame) { return frame.pattern.name == "on"; });
    return is_compared && on != frames.end() ? std::vector{*on} : frames;
}

/// A picture is stored once and shown in every language, so no words are drawn into it.
std::string remark_on(const db::Result& result) {
    return result.simulated ? "SIM" : "";
}

std::string placement_text(const vision::GlassMap& map) {
    std::vector<double> terms;
    for (const cv::Point2d& term : map.terms) {
        terms.insert(terms.end(), {term.x, term.y});
    }
    return nlohmann::json{{"format", placement_format},
                          {"centre_mm", {map.centre.x, map.centre.y}},
                          {"reach_mm", map.reach_mm},
                          {"terms", terms}}
        .dump();
}

db::Evidence stored(db::EvidenceRole role, const vision::Illustration& picture, int quality) {
    const std::string jpeg = vision::encode_jpeg(picture.image, quality);
    db::Evidence evidence{role, picture.pattern};
    evidence.bytes.assign(jpeg.begin(), jpeg.end());
    if (picture.map) {
        evidence.mm_per_pixel = picture.map->mm_per_pixel(picture.map->centre);
        evidence.placement = placement_text(*picture.map);
    }
    return evidence;
}

}  // namespace

std::vector<db::Evidence> evidence_of(const db::Result& result, const vision::Album& album, bool with_full_frames) {
    if (album.frames.empty()) {
        return {};
    }
    const std::string remark = remark_on(result);
    const std::vector<vision::Mark> marks = marks_of(result);
    const std::vector<vision::Frame> choice = frames_for_overview(result, album.frames);
    BackgroundJob<db::Evidence> overview([&] {
        const vision::Album chosen{album.geometry, album.polarity, choice, album.readings, album.map};
        return stored(db::EvidenceRole::overview, vision::overview(chosen, marks, remark), overview_quality);
    });
    std::vector<db::Evidence> evidence(1);
    for (const vision::Mark& mark : marks) {
        if (mark.emphasis == vision::Emphasis::none || evidence.size() > most_crops) {
            break;
        }
        if (const auto crop = vision::crop(album, mark, remark)) {
            evidence.push_back(stored(db::EvidenceRole::crop, *crop, crop_quality));
            evidence.back().finding = mark.number - 1;
        }
    }
    if (with_full_frames) {
        for (const vision::Frame& frame : album.frames) {
            evidence.push_back(
                stored(db::EvidenceRole::frame, {frame.image, frame.pattern.name, album.map}, frame_quality));
        }
    }
    evidence.front() = overview.get();
    return evidence;
}

std::vector<db::Evidence> wipe_evidence(const db::Result& before, const db::Result& after, const vision::Album& album) {
    std::vector<db::Evidence> pairs;
    for (const WipedMark& mark : wiped_marks(before, after)) {
        const auto earlier = std::ranges::find(before.evidence, mark.before, &db::Evidence::finding);
        if (earlier == before.evidence.end() || pairs.size() == most_wipe_pairs || album.frames.empty()) {
            continue;
        }
        const std::string fate = mark.after ? "stayed" : "went";
        const auto same_pattern = std::ranges::find(album.frames, earlier->name,
                                                    [](const vision::Frame& frame) { return frame.pattern.name; });
        const auto frames = same_pattern == album.frames.end() ? album.frames : std::vector{*same_pattern};
        std::optional<vision::Illustration> now =
            vision::crop({album.geometry, album.polarity, frames, album.readings, album.map},
                         {&before.findings[mark.before].finding, mark.before + 1,
                          mark.after ? vision::Emphasis::strong : vision::Emphasis::none},
                         remark_on(after));
        const cv::Mat then = image_of(*earlier);
        if (now && now->image.size() == then.size() && now->image.type() == then.type()) {
            cv::Mat pair;
            cv::hconcat(std::vector{then, cv::Mat(cv::Mat::zeros(then.rows, pair_gap_px, then.type())), now->image},
                        pair);
            pairs.push_back(stored(db::EvidenceRole::wipe, {pair, fate}, crop_quality));
        }
    }
    return pairs;
}

std::optional<vision::GlassMap> placement_of(const db::Evidence& evidence) {
    try {
        const auto json = nlohmann::json::parse(evidence.placement);
        if (json.at("format") != placement_format) {
            return std::nullopt;
        }
        vision::GlassMap map{{json.at("centre_mm").at(0), json.at("centre_mm").at(1)}, json.at("reach_mm")};
        for (std::size_t i = 0; i < map.terms.size(); ++i) {
            map.terms[i] = {json.at("terms").at(2 * i), json.at("terms").at(2 * i + 1)};
        }
        return map;
    } catch (const nlohmann::json::exception&) {
        return std::nullopt;  // the picture can be shown without it
    }
}

cv::Mat image_of(const db::Evidence& evidence) {
    return vision::decode_image({reinterpret_cast<const char*>(evidence.bytes.data()), evidence.bytes.size()},
                                tr("The stored picture"));
}

}  // namespace station
