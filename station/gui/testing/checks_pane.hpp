#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "db/records/result.hpp"
#include "station/gui/eye/flaw_dialog.hpp"
#include "station/gui/testing/job.hpp"

namespace station::gui {

/// The guided list of what the camera cannot see. It is worked with the arrow keys, never with characters, so that a
/// scan cannot answer it.
class ChecksPane {
public:
    ChecksPane(Context& context, Rig& rig) : context_(context), rig_(rig) {}

    /// Call it before drawing. It starts afresh when `result_id` is another than the last time.
    void take(const std::string& result_id, const std::vector<std::string>& checks);

    /// The list, and beside it the check in hand with its criteria, its picture and the two answers.
    void draw(Box box, const Job& job);

    /// Only the check in hand, cut from the bottom of `stage`, so that a failed unit's findings stay in view.
    void draw_strip(Box& stage, const Job& job);

    /// One for each check: OK unless the operator marked a flaw.
    std::vector<specs::OperatorAnswer> answers() const;
    std::vector<db::Photograph> photographs() const;
    bool any_flaw() const;

private:
    const specs::OperatorCheck& follow_keys(const specs::Part& part);  ///< returns the check in hand
    void draw_list(const Box& box, const specs::Part& part);
    void draw_row(Box box, std::size_t index, const specs::Part& part);
    void draw_title(Box box, const specs::Part& part, const specs::OperatorCheck& check) const;
    void draw_answers(Box box, const Job& job, const specs::OperatorCheck& check);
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
