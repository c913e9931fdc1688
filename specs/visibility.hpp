#pragma once

namespace specs {

/// What an inspector can see. Datasheets leave it to the eye, so a part that does not say gets these, as assumed.
struct Visibility {
    double mark = 0.10;        ///< the least contrast of a spot or a line, as a share of the light around it
    double dim = 0.12;         ///< how much weaker than its neighbours a line, a half or a patch of dots may be
    double mura_steps = 3;     ///< the just-noticeable steps that a faint patch may reach
    double cloudiness = 0.07;  ///< the contrast that a good backlight's soft clouds may have
    bool operator==(const Visibility&) const = default;
};

}  // namespace specs
