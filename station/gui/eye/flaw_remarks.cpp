#include "station/gui/eye/flaw_remarks.hpp"

#include "specs/support/strings.hpp"
#include "station/calibration/capture.hpp"
#include "station/eye/photographs.hpp"
#include "station/gui/dialogs/file_chooser.hpp"
#include "station/gui/results/gallery.hpp"
#include "station/gui/widgets/image_view.hpp"

namespace station::gui {

std::string FlawRemarks::note() const {
    return specs::trim(note_);
}

void FlawRemarks::load(Context& context, Worker& worker, const std::shared_ptr<Attachment>& into,
                       const std::function<std::vector<std::uint8_t>()>& take) {
    into->loading = true;
    worker.run(
        [take](db::Database&) {
            Attachment attachment{take()};
            attachment.picture = picture_of(attachment.jpeg);
            return attachment;
        },
        [into](Attachment attachment) { *into = std::move(attachment); },
        [&context, into](const Text& message) {
            into->loading = false;
            context.dialogs.tell(tr("There is no photograph"), message);
        });
}

void FlawRemarks::draw() {
    text_field(tr("Note"), note_, {.hint = tr("Optional; it goes into the report")});
    Box row = reserve_box(px(control_height));
    const Box after = remaining_box();
    const auto offer = [&](const Name& name, Icon icon) {
        const ButtonStyle style{.icon = icon, .enabled = ready()};
        return button_in(row.cut_left(button_width(name, style), px(8)), name, style);
    };
    if (offer(tr("Photograph from a file…"), Icon::file)) {
        choose_file(context_, {tr("A photograph of the flaw"), {".jpg", ".jpeg", ".png", ".bmp", ".tif", ".tiff"}},
                    [&context = context_, into = photograph_](const std::filesystem::path& file) {
                        load(context, context.slow, into, [file] { return photograph_from(file); });
                    });
    }
    if (context_.has_fixture && offer(tr("From the camera"), Icon::eye)) {
        rig_.request_stop();  // a module that is lit for the checks holds the bench
        load(context_, rig_.worker, photograph_, [&rig = rig_] {
            return photograph_from(photograph_sheet(rig.bench(), rig.settings.transfer), rig.settings.transfer);
        });
    }
    if (photograph_->picture) {
        draw_fitted(row.cut_left(px(80), px(8)), photograph_->picture);
        if (offer(unlabelled("Remove the photograph"), Icon::cross)) {
            *photograph_ = {};
        }
    }
    place_at(after);
}

}  // namespace station::gui
