#include "station/gui/editor/check_photographs.hpp"

#include <algorithm>
#include <utility>

#include "specs/support/error.hpp"
#include "station/eye/photographs.hpp"
#include "station/gui/dialogs/engineer_dialog.hpp"
#include "station/gui/editor/form.hpp"
#include "station/gui/results/gallery.hpp"
#include "station/gui/widgets/image_view.hpp"
#include "station/parts/check_pictures.hpp"

namespace station::gui {
namespace {

std::map<std::string, Picture> decoded_check_pictures(db::Database& database, const std::string& part) {
    std::map<std::string, Picture> pictures;
    for (const auto& [check, jpeg] : check_pictures(database, part)) {
        try {
            pictures[check] = picture_of(jpeg);
        } catch (const specs::Error&) {
            pictures[check] = {};  // so that it can be replaced or removed
        }
    }
    return pictures;
}

}  // namespace

void CheckPhotographs::load(const std::optional<specs::Part>& saved) {
    part_ = saved ? saved->number : "";
    saved_checks_.clear();
    pictures_.clear();
    if (saved) {
        std::ranges::transform(saved->checks, std::back_inserter(saved_checks_), &specs::OperatorCheck::name);
        fetch();
    }
}

void CheckPhotographs::fetch() {
    context_.records.run([part = part_](db::Database& database) { return decoded_check_pictures(database, part); },
                         [this, part = part_](std::map<std::string, Picture> pictures) {
                             if (part == part_) {
                                 pictures_ = std::move(pictures);
                             }
                         });
}

void CheckPhotographs::draw(Box box, const std::string& check) {
    const bool is_saved = std::ranges::count(saved_checks_, check) > 0;
    const auto found = pictures_.find(check);
    const bool has_one = found != pictures_.end();
    Box row = box.cut_top(px(cell_height), px(8));
    if (button_in(row.cut_right(px(96), px(8)), {tr("Remove"), "photograph"},
                  {.look = Look::quiet, .enabled = has_one})) {
        store(part_, check, {});
    }
    if (button_in(row, has_one ? tr("Replace the photograph…") : tr("Attach a photograph…"),
                  {.icon = Icon::lock, .enabled = is_saved})) {
        attach(check);
    }
    fill(box, colour::well);
    if (!has_one) {
        draw_placeholder(box, tr("No photograph"),
                         is_saved ? tr("It takes effect at once, without a new revision.")
                                  : tr("Save the part first. A photograph goes by the check's saved name."));
    } else if (found->second) {
        draw_fitted(box, found->second);
    } else {
        draw_placeholder(box, tr("The photograph cannot be read"));
    }
}

void CheckPhotographs::attach(const std::string& check) {
    choose_file(context_, {tr("A photograph for the check"), {".jpg", ".jpeg", ".png", ".bmp", ".tif", ".tiff"}},
                [this, part = part_, check](const std::filesystem::path& file) {
                    context_.records.run(
                        [file](db::Database&) { return photograph_from(file); },
                        [this, part, check](const std::vector<std::uint8_t>& jpeg) { store(part, check, jpeg); });
                });
}

void CheckPhotographs::store(const std::string& part, const std::string& check, const std::vector<std::uint8_t>& jpeg) {
    as_engineer(context_, jpeg.empty() ? tr("Removing a check's photograph") : tr("Attaching a check's photograph"),
                [this, part, check, jpeg](const Engineer& by) {
                    context_.records.run(
                        [=](db::Database& database) { set_check_picture(database, by, part, check, jpeg); },
                        [this] { fetch(); });
                });
}

}  // namespace station::gui
