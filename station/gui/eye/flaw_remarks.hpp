#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "station/gui/context.hpp"
#include "station/gui/rig.hpp"

namespace station::gui {

/// The note and the photograph that may go with a flaw, as a row of a dialog.
class FlawRemarks {
public:
    FlawRemarks(Context& context, Rig& rig) : context_(context), rig_(rig) {}

    void draw();

    /// False while the photograph is on its way.
    bool ready() const { return !photograph_->loading; }

    std::string note() const;
    const std::vector<std::uint8_t>& jpeg() const { return photograph_->jpeg; }  ///< empty without a photograph

private:
    struct Attachment {
        std::vector<std::uint8_t> jpeg;
        Picture picture;
        bool loading = false;
    };

    /// `take` runs on the worker. The dialog may be closed before it is done.
    static void load(Context& context, Worker& worker, const std::shared_ptr<Attachment>& into,
                     const std::function<std::vector<std::uint8_t>()>& take);

    Context& context_;
    Rig& rig_;
    std::string note_;
    std::shared_ptr<Attachment> photograph_ = std::make_shared<Attachment>();
};

}  // namespace station::gui
