#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "specs/part.hpp"
#include "station/gui/context.hpp"
#include "station/gui/window/picture.hpp"

namespace station::gui {

/// The engineer's photographs of a part's checks by eye. They are stored beside the spec, not in it, so a change takes
/// effect at once and makes no revision.
class CheckPhotographs {
public:
    explicit CheckPhotographs(Context& context) : context_(context) {}

    /// `saved` is the revision in force. A new part has none, and can have no photograph yet.
    void load(const std::optional<specs::Part>& saved);

    /// The photograph of the check with that name, and the buttons that attach and remove it.
    void draw(Box box, const std::string& check);

private:
    void fetch();
    void attach(const std::string& check);
    void store(const std::string& part, const std::string& check, const std::vector<std::uint8_t>& jpeg);

    Context& context_;
    std::string part_;
    std::vector<std::string> saved_checks_;
    std::map<std::string, Picture> pictures_;  ///< by the check's name; empty for one that cannot be read
};

}  // namespace station::gui
