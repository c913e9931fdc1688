#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "db/records/result.hpp"
#include "station/gui/eye/flaw_dialog.hpp"

namespace station::gui {

/// The guided list of what the camera cannot see. It is worked with the arrow keys, never with characters, so that a
/// scan cannot answer it.
class ChecksPane {
public:
    ChecksPane(Context& context, Rig& rig) : context_(context), rig_(rig) {}

    /// Call it before drawing. It starts afresh when `result_id` is another than the last time.
    void take(const std::string& result_id, const std::vector<std::string>& checks);

    void draw_list(const Box& box);

    /// The check in hand, with its instruction and the two answers. It is cut from the bottom of `stage`.
    void draw_current(Box& stage, const specs::Part& part);

    /// One for each check: OK unless the operator marked a flaw.
    std::vector<specs::OperatorAnswer> answers() const;
    std::vector<db::Photograph> photographs() const;
    bool any_flaw() const;

private:
    void draw_row(Box box, std::size_t index);
    void mark(const MarkedCheck& marked);

    Context& context_;
    Rig& rig_;
    std::string result_id_;
    std::vector<std::string> checks_;
    std::map<std::string, MarkedCheck> marked_;
    std::size_t current_ = 0;
    bool scroll_to_current_ = false;
};

}  // namespace station::gui
