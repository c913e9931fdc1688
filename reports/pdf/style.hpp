// The look of every document. Lengths are in points.
#pragma once

namespace reports::pdf {

struct Colour {
    unsigned rgb = 0;
};

// Each signal colour is dark enough for small text on white, and never carries a meaning alone: documents get copied.
constexpr Colour ink{0x1a2330};
constexpr Colour muted{0x5f6b7a};
constexpr Colour faint{0x9aa4b1};
constexpr Colour hairline{0xd8dde4};
constexpr Colour wash{0xf3f5f8};
constexpr Colour paper{0xffffff};
constexpr Colour black{0x000000};
constexpr Colour accent{0x1d4f82};
constexpr Colour light_accent{0x8fb2d6};

/// A state's colour, and its background.
struct Tone {
    Colour strong;
    Colour pale;
};

constexpr Tone good{{0x17703f}, {0xeaf5ee}};
constexpr Tone bad{{0xb3261e}, {0xfbecea}};
constexpr Tone doubtful{{0x955400}, {0xfdf3dd}};
constexpr Tone neutral{muted, wash};

enum class Align { left, centre, right };

struct Style {
    double size = 8.5;
    Colour colour = ink;
    bool bold = false;
    Align align = Align::left;
    double tracking = 0;
    int most_lines = 40;   ///< more are cut short with an ellipsis, so that nothing outgrows a page
    bool stacked = false;  ///< a second language goes below the first even where it would fit beside it
    bool capitals = false;
    bool breaks_at_bracket = false;  ///< what is in brackets starts a new line

    template <typename Value>
    constexpr Style with(Value Style::*field, Value value) const {
        Style changed = *this;
        changed.*field = value;
        return changed;
    }

    constexpr Style in(Colour other) const { return with(&Style::colour, other); }
    constexpr Style strong() const { return with(&Style::bold, true); }
    constexpr Style to(Align other) const { return with(&Style::align, other); }
    constexpr Style lines(int most) const { return with(&Style::most_lines, most); }
    constexpr Style sized(double points) const { return with(&Style::size, points); }
    constexpr Style stacking() const { return with(&Style::stacked, true); }
    constexpr Style breaking_at_bracket() const { return with(&Style::breaks_at_bracket, true); }
    constexpr Style in_capitals() const { return with(&Style::capitals, true); }
};

constexpr Style body{};
constexpr Style small{7.5};
constexpr Style aside{7.5, muted};
constexpr Style tiny{6.5, muted};
constexpr Style label = Style{6.3, muted, true, Align::left, 0.5}.in_capitals();
constexpr Style subheading{9.5, ink, true};
constexpr Style section_heading{11, ink, true};
constexpr Style title{20, ink, true, Align::left, -0.3};

constexpr double points_per_mm = 72 / 25.4;

}  // namespace reports::pdf
