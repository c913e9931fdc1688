#include "vision/inspection.hpp"

#include <algorithm>
#include <array>

namespace vision {

Text PictureProblem::label() const {
    static constexpr std::array labels = {
        phrase_in("station check", "clipping"),       phrase_in("station check", "compression"),
        phrase_in("station check", "darkness"),       phrase_in("station check", "dirt"),
        phrase_in("station check", "focus"),          phrase_in("station check", "framing"),
        phrase_in("station check", "glare"),          phrase_in("station check", "lattice"),
        phrase_in("station check", "movement"),       phrase_in("station check", "no_module"),
        phrase_in("station check", "noise"),          phrase_in("station check", "orientation"),
        phrase_in("station check", "resolution"),     phrase_in("station check", "window"),
        phrase_in("station check", "repeated_frame"),
    };
    const auto* const found = std::ranges::find(labels, check, &Phrase::id);
    return found != labels.end() ? Text(*found) : verbatim(check);
}

}  // namespace vision
