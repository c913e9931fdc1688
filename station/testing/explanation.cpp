#include "station/testing/explanation.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "specs/json.hpp"
#include "specs/support/error.hpp"
#include "specs/support/file.hpp"
#include "specs/support/system_message.hpp"
#include "vision/files/image_file.hpp"

namespace station {

void save_explanation(const std::filesystem::path& folder, const vision::Explanation& explanation) {
    if (std::error_code problem; !std::filesystem::create_directories(folder, problem) && problem) {
        throw specs::Error(tr("The folder {} cannot be made: {}. Choose another.", folder.string(),
                              specs::system_message(problem.value())));
    }
    int stage = 0;
    for (const vision::StagePicture& picture : explanation.pictures) {
        vision::write_image(folder / fmt::format("{:02}-{}.png", ++stage, picture.name), picture.image);
    }
    auto candidates = nlohmann::json::array();
    for (const vision::Candidate& candidate : explanation.candidates) {
        nlohmann::json entry = candidate.finding;
        entry.update({{"number", candidates.size() + 1},
                      {"stage", candidate.stage},
                      {"contrast", candidate.contrast},
                      {"z_score", candidate.z_score},
                      {"fate", candidate.dismissal ? name_of(*candidate.dismissal) : "finding"}});
        if (candidate.dismissal) {
            entry["why"] = meaning_of(*candidate.dismissal);
        }
        candidates.push_back(std::move(entry));
    }
    auto times = nlohmann::json::array();
    for (const vision::StageTime& time : explanation.times) {
        times.push_back({{"stage", time.name}, {"ms", time.milliseconds}});
    }
    specs::write_file(folder / "candidates.json", candidates.dump(2) + "\n");
    specs::write_file(folder / "times.json", times.dump(2) + "\n");
}

}  // namespace station
