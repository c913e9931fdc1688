#include "station/gui/window/language.hpp"

namespace station::gui {
namespace {

specs::Language spoken = specs::Language::en;

}  // namespace

specs::Language language() {
    return spoken;
}

void speak(specs::Language wanted) {
    spoken = wanted;
}

std::string shown(const Text& words) {
    return words.in(spoken);
}

}  // namespace station::gui
