#include "station/eye/photographs.hpp"

#include <algorithm>
#include <opencv2/imgproc.hpp>

#include "db/names.hpp"
#include "db/records/results.hpp"
#include "reports/wording.hpp"
#include "specs/support/error.hpp"
#include "specs/support/strings.hpp"
#include "station/lots/units.hpp"
#include "station/testing/wording.hpp"
#include "vision/evidence/evidence.hpp"
#include "vision/files/image_file.hpp"

namespace station {
namespace {

constexpr int longest_side_px = 1600;
constexpr int photograph_quality = 85;

}  // namespace

std::vector<std::uint8_t> photograph_from(const cv::Mat& image, vision::Transfer transfer) {
    cv::Mat shown = vision::viewable(image, transfer);
    if (const double scale = 1.0 * longest_side_px / std::max(shown.cols, shown.rows); scale < 1) {
        const cv::Size size(std::max(cvRound(shown.cols * scale), 1), std::max(cvRound(shown.rows * scale), 1));
        cv::resize(cv::Mat(shown), shown, size, 0, 0, cv::INTER_AREA);
    }
    const std::string jpeg = vision::encode_jpeg(shown, photograph_quality);
    return {jpeg.begin(), jpeg.end()};
}

std::vector<std::uint8_t> photograph_from(const std::filesystem::path& file) {
    // A phone's or a microscope's picture is meant for a screen, whatever its depth.
    return photograph_from(vision::read_image(file), vision::Transfer::srgb);
}

std::vector<db::Photograph> captioned(std::vector<db::Photograph> photographs,
                                      const std::vector<specs::Finding>& defects,
                                      const std::vector<specs::OperatorAnswer>& answers) {
    for (db::Photograph& photograph : photographs) {
        const auto answer = std::ranges::find_if(answers, [&](const specs::OperatorAnswer& one) {
            return specs::same_name(one.check, photograph.check) && one.outcome != specs::OperatorAnswer::Outcome::ok;
        });
        if (photograph.finding && *photograph.finding < defects.size()) {
            photograph.caption = specs::capitalised(describe(defects[*photograph.finding]));
        } else if (!photograph.finding && answer != answers.end()) {
            photograph.check = answer->check;
            photograph.caption = db::clean_reason(
                tr("{}: {}", specs::spec_text(answer->check), reports::answer_text(*answer)), tr("The note"));
        } else {
            throw specs::Error(tr("There is a photograph of {}, but no such flaw is given.",
                                  photograph.finding ? tr("defect {}", *photograph.finding + 1)
                                                     : Text(specs::in_quotes(photograph.check))));
        }
    }
    return photographs;
}

db::Unit answer_with_photographs(db::Database& database, std::string_view result_id,
                                 const std::vector<specs::OperatorAnswer>& answers,
                                 const std::vector<db::Photograph>& photographs, std::string_view who,
                                 const db::Remark& reason) {
    db::Transaction transaction(database);
    db::Unit unit = answer_checks(database, result_id, answers, who, reason);
    db::add_photographs(database, unit.results.back().id, captioned(photographs, {}, answers));
    transaction.commit();
    return unit;
}

}  // namespace station
