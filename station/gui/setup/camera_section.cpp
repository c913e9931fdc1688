#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <atomic>

#include "drivers/exposure.hpp"
#include "drivers/powered_module.hpp"
#include "station/doctor/doctor.hpp"
#include "station/exposures.hpp"
#include "station/gui/dialogs/engineer_dialog.hpp"
#include "station/gui/setup/sections.hpp"
#include "station/gui/testing/live_view.hpp"
#include "station/gui/widgets/image_view.hpp"
#include "vision/evidence/evidence.hpp"

namespace station::gui {
namespace {

constexpr auto between_pictures = std::chrono::milliseconds(200);

// Shares of the sensor's white, for the brightest part of the picture.
constexpr double too_dark = 0.45;

constexpr std::array zones{phrase_in("side", "Left"), phrase_in("side", "Centre"), phrase_in("side", "Right")};

struct View {
    Picture picture;
    std::array<double, zones.size()> sharpness{};
    double highlight = 0;
    double exposure_ms = 0;
};

/// Three zones, because a camera that is tilted against the glass is sharp on one side only.
View view_of(const cv::Mat& image, drivers::Bench& bench, vision::Transfer transfer) {
    View view{Picture(vision::viewable(image, transfer))};
    for (std::size_t zone = 0; zone < zones.size(); ++zone) {
        const int left = image.cols * (3 + 5 * static_cast<int>(zone)) / 20;
        view.sharpness.at(zone) = sharpness(image({left, image.rows * 3 / 8, image.cols / 5, image.rows / 4}));
    }
    view.highlight = drivers::highlight_level(image);
    view.exposure_ms = drivers::milliseconds_in(bench.camera().state().exposure);
    return view;
}

/// Returns the box of the whole bar.
Box draw_gauge(const Text& label, const Text& value, double share, ImU32 colour) {
    Box row = reserve_box(px(24));
    draw_text(row.cut_left(px(90), 0), label, {.colour = colour::muted});
    draw_text(row.cut_right(px(58)), value, {Face::strong, colour::text, Align::right});
    const Box bar = row.inset(0, px(6));
    fill(bar, colour::well, px(3));
    fill(Box(bar).cut_left(std::max(px(6), bar.width() * static_cast<float>(std::min(share, 1.0)))), colour, px(3));
    return bar;
}

class CameraSection final : public Panel {
public:
    explicit CameraSection(Workbench& workbench) : workbench_(workbench) {}

    void leave() override {
        if (running_) {
            workbench_.rig.request_stop();
        }
    }

    void draw(Box box) override {
        draw_aids(box.cut_right(px(instructions_width)));
        image_.draw("camera", box, view_.picture);
        if (!view_.picture) {
            draw_placeholder(
                box, running_ ? tr("Waiting for the camera…") : tr("The live picture appears here"),
                running_ ? Text() : tr("Put a good module in the fixture, choose its part, and start the view."));
        }
    }

private:
    void draw_aids(const Box& box) {
        const Area card("aids", box, colour::card);
        Box body = remaining_box();
        const Box main_row = body.cut_bottom(px(52), px(8));
        const bool ready = workbench_.part() != nullptr && workbench_.idle();
        if (running_) {
            draw_stop_button(main_row, workbench_.rig);
        }
        if (!running_ && button_in(main_row, tr("Start the live view"),
                                   {.look = Look::primary, .icon = Icon::play, .enabled = ready})) {
            start();
        }
        if (!workbench_.context.simulated && !workbench_.rig.settings.exposure &&
            button_in(body.cut_bottom(px(control_height), px(8)), tr("Find the exposure again…"),
                      {.icon = Icon::lock, .enabled = ready})) {
            find_exposure();
        }
        const Area words("words", body);
        heading(tr("Focus and exposure"));
        workbench_.choose_part();
        space(14);
        if (!problem_.empty()) {
            notice(problem_, colour::bad);
        } else if (view_.picture) {
            draw_focus();
            draw_exposure();
        } else {
            hint(tr("The module shows a checkerboard for as long as the view runs."));
        }
    }

    void draw_focus() const {
        caption(tr("Sharpness, against the best so far"));
        for (std::size_t zone = 0; zone < zones.size(); ++zone) {
            const double share = sharpest_ > 0 ? view_.sharpness.at(zone) / sharpest_ : 0;
            draw_gauge(zones.at(zone), fmt::format("{:.0f} %", 100 * share), share, colour::accent);
        }
        hint(tr(
            "Turn the focus ring past the peak and back to it. If left and right differ much, the camera is tilted."));
    }

    void draw_exposure() const {
        space(14);
        caption(tr("Exposure, {:.1f} ms", view_.exposure_ms));
        const double level = view_.highlight;
        const bool good = too_dark <= level && level < drivers::clipped_level;
        const Box bar =
            draw_gauge(tr("Brightest"), fmt::format("{:.0f} %", 100 * level), level, good ? colour::good : colour::bad);
        for (const double limit : {too_dark, drivers::clipped_level}) {
            const float x = bar.min.x + bar.width() * static_cast<float>(limit);
            fill(box_around({x, bar.centre().y}, {px(2), bar.height() + px(8)}), colour::text, 0);
        }
        hint(good                              ? tr("Good: between the two marks.")
             : level >= drivers::clipped_level ? tr("Too bright. Close the aperture, or shorten the exposure.")
                                               : tr("Too dark. Open the aperture, or lengthen the exposure."));
    }

    /// On the rig's worker, until Stop.
    void watch(db::Database& database, const specs::Part& part) {
        Rig& rig = workbench_.rig;
        drivers::Bench& bench = rig.bench_with(part, 0);
        drivers::PoweredModule module(bench, part);
        try {
            set_exposure_for(database, bench, module.display(), part, rig.settings);
        } catch (const specs::Error&) {
            module.check();  // If the module is sound, no exposure suits the lens yet. The view helps to mend that.
        }
        module.display().show(specs::standard_pattern("checker", part.geometry).value());
        const drivers::Time end = bench.clock().now() + longest_live_view;
        while (!rig.stop_requested() && bench.clock().now() < end) {
            const drivers::Photo photo = bench.camera().capture(bench.clock().now());
            module.check();
            if (!on_its_way_.exchange(true)) {
                rig.worker.post([this, view = view_of(photo.develop(), bench, rig.settings.transfer)] {
                    view_ = view;
                    sharpest_ = std::max(sharpest_, std::ranges::max(view.sharpness));
                    on_its_way_ = false;
                });
            }
            bench.clock().wait_until(photo.exposure_start + between_pictures);
        }
    }

    void start() {
        workbench_.rig.prepare();
        running_ = true;
        on_its_way_ = false;
        sharpest_ = 0;
        view_ = {};
        problem_.clear();
        workbench_.rig.worker.run([this, part = *workbench_.part()](db::Database& database) { watch(database, part); },
                                  [this] {
                                      running_ = false;
                                      view_ = {};
                                  },
                                  show_problem());
    }

    Worker::Failed show_problem() {
        return [this](const Text& message) {
            running_ = false;
            view_ = {};
            problem_ = message;
        };
    }

    void find_exposure() {
        as_engineer(workbench_.context, tr("Changing a part's exposure"),
                    [this, part = *workbench_.part()](const Engineer& by) {
                        workbench_.rig.worker.run(
                            [&rig = workbench_.rig, part, by](db::Database& database) {
                                drivers::PoweredModule module(rig.bench(), part);
                                const std::string found =
                                    fmt::format("{:.1f} ms", drivers::milliseconds_in(find_exposure_again(
                                                                 database, rig.bench(), module.display(), part)));
                                by.log(database, "find_exposure", part.number, found);
                                return found;
                            },
                            [this](const std::string& found) {
                                workbench_.context.dialogs.tell(
                                    tr("The exposure is now {}", found),
                                    tr("Photograph this part's approval sample again, since contrast is "
                                       "compared at one exposure."));
                            },
                            show_problem());
                    });
    }

    Workbench& workbench_;
    ImageView image_;
    View view_;
    double sharpest_ = 0;
    bool running_ = false;
    std::atomic<bool> on_its_way_ = false;
    Text problem_;
};

}  // namespace

std::unique_ptr<Panel> make_camera_section(Workbench& workbench) {
    return std::make_unique<CameraSection>(workbench);
}

}  // namespace station::gui
