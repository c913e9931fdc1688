#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "specs/part.hpp"
#include "station/gui/context.hpp"

namespace station::gui {

/// The guided list of what the camera cannot see. It is worked with the arrow keys, never with characters, so that a
/// scan cannot answer it.
class ChecksPane {
public:
    explicit ChecksPane(Context& context) : context_(context) {}

    /// Call it before drawing. It starts afresh when `result_id` is another than the last time.
    void take(const std::string& result_id, const std::vector<std::string>& checks);

    void draw_list(const Box& box);

    /// The check in hand, with its instruction and the two answers. It is cut from the bottom of `stage`.
    void draw_current(Box& stage, const specs::Part& part);

    /// One for each check: OK unless the operator marked a flaw.
    std::vector<specs::OperatorAnswer> answers() const;
    bool any_flaw() const;

private:
    struct Marked {
        specs::OperatorAnswer answer;
        bool fails = false;
    };

    void draw_row(Box box, std::size_t index);
    void mark(const specs::OperatorAnswer& answer, bool fails);

    Context& context_;
    std::string result_id_;
    std::vector<std::string> checks_;
    std::map<std::string, Marked> marked_;
    std::size_t current_ = 0;
    bool scroll_to_current_ = false;
};

}  // namespace station::gui
