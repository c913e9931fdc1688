// The values that the analysis is tuned by. They describe cameras and glass in general. What counts as visible on a
// part is a limit, and is in its spec: see specs::Visibility. Counts of samples and steps stay beside their loops.
#pragma once

#include "vision/numeric.hpp"

namespace vision {

struct Tuning {
    /// Finding the dots.
    struct {
        double convincing_fit = 0.85;    ///< a lattice is trusted when this share of dots agrees with the pattern
        double least_fit = 0.6;          ///< a lattice with less agreement is discarded
        double least_regularity = 0.3;   ///< share of a patch's edge energy that must repeat at the dot pitch
        float least_switching = 0.09F;   ///< contrast (a - b) / (a + b) between frames that counts as switching
        double most_scale_error = 1.25;  ///< the factor by which the first outline's scale may be wrong
        double most_turn_deg = 4;        ///< the angle by which it may be wrong
    } lattice;

    /// The opening in the bezel. Depths are from its edge inwards.
    struct {
        double edge_mm = 0.12;            ///< this strip is not searched: the edge is blurred and never straight
        double rim_mm = 0.3;              ///< this strip has burrs and glints, so its noise is learnt by depth
        double least_radius_mm = 1.2;     ///< the least corner radius assumed; no bezel has sharp corners
        double shadow_mm = 0.9;           ///< a hard shadow of the bezel reaches no further
        double steepest_shadow = 0.5;     ///< beyond that, a shadow changes the light by at most this share a mm
        double size_tolerance_mm = 0.25;  ///< how much the openings of two good bezels may differ
        double clear_of_dots_mm = 0.45;   ///< the edge is sought this far from the dots, clear of their shadows
        double most_miss_mm = 0.2;        ///< how far a measured point may lie from a straight edge
        double spare_beyond_mm = 1;       ///< an opening is searched this far beyond the drawing's
        float least_step = 0.2F;          ///< contrast (a - b) / (a + b) between glass and bezel that is an edge
    } window;

    /// Reading the dots.
    struct {
        float most_scatter = 5;            ///< median deviations by which a clean dot may differ from its neighbours
        float usual_drive_spread = 0.07F;  ///< an on dot may always differ by this share of its swing
        int least_leak_dots = 12;          ///< a smaller group of dots that do not switch may just be under dirt
        int least_dim_dots = 6;            ///< the fewest dots in a dim patch that is only just over the limit
        double whole_line_share = 0.9;     ///< a row or column is faulty as a whole when this share of it is wrong
        int least_good_points = 3;         ///< a dirty dot works if this many of its 25 sample points switch
        float least_swing = 0.45F;         ///< a dot with less than this share of a healthy swing does not switch
        float half_tone_error = 0.33F;     ///< a larger drive error is a wrong dot; shorted lines are half on
        float full_swing = 0.7F;           ///< a wrong dot with this share of a healthy swing has the wrong data
        float hidden_swing = 0.55F;        ///< a sample point with less than this share of it is under dirt
        float clean_ratio = 0.75F;         ///< a dot that keeps this share of its on/off ratio is dirty, not weak
        double scrambled_share = 0.05;     ///< when this share of all dots has the wrong data, the image is wrong
        double rectangle_share = 0.95;     ///< a drive fault fills this share of its bounding box; a leak does not
    } dots;

    /// The model of flawless glass.
    struct {
        double finest_step_mm = 0.0125;  ///< finer pixels add time and no accuracy
        double region_dots = 16;         ///< a region's width; blur and light are about constant within one
        double stretch_mm = 8;           ///< the length of margin over which noise is about constant
        float neighbour_share = 0.3F;    ///< the weight of a tile from a neighbouring region
        float prior_tiles = 3;           ///< the weight of the whole glass's fit in a region's, in tiles
        float most_misfit = 4;           ///< a tile with this many times the usual squared residual holds a defect
        float noise_cap = 6;             ///< when noise is learnt, residuals are capped at this many times their mean
        double block_mm = 0.08;          ///< the background's resolution
        double widest_mark_mm = 1.3;     ///< narrower marks are filtered out of the background
        double gain_reach_mm = 5;        ///< narrower changes of light between two frames are filtered out too
        float least_noise = 0.006F;      ///< so that a noiseless picture does not make a defect of each rounding error
        float least_noise_share = 0.7F;  ///< no pixel's noise is taken as less than this share of the usual noise
        float structure_sigmas = 2.5F;   ///< an approved lead's contrast, divided by this, is added to the noise
        float strongest_structure = 0.3F;  ///< caps that contrast, so that a dirty sample leaves no blind spot
    } model;

    /// From z-scores to blobs.
    struct {
        float member_z = 3;
        float seed_z = 4;
        float certain_z = 6;           ///< plain noise reaches this less than once in a hundred frames
        float most_certain_z = 9;      ///< coarse grain can raise that threshold, but no higher than this
        double certain_length_mm = 1;  ///< a longer blob is never noise or a dot's edge
        double certain_joint_z = 46;   ///< nor is one whose pixels have this combined z-score
        float plain_z = 12;            ///< a stronger blob that cannot be outlined is shown to a person
        int most_shake_px = 3;         ///< the largest shift allowed for between two frames
        int rounds = 5;
        int most_blobs = 20'000;
        double electrode_share = 0.42;  ///< electrode fault below this: 0 is "on dots only", 1 "every pattern"
        double electrode_doubt = 0.05;  ///< within this of that threshold, it may be either
    } search;

    /// Spots, pinholes and protrusions.
    struct {
        double smallest_px = 1.8;
        double smallest_mm = 0.04;
        Estimate opacity{0.8, 0.17};  ///< the opacity assumed for specks that are too small to outline
        Estimate electrode_opacity{1, 0.08};
        double least_pinhole_depth = 0.28;  ///< share of a dot's contrast; missing electrode is never fainter
        double faint_share = 0.3;           ///< a mark that stops less of the light may be dust out of focus
        double soft_sigmas = 2.5;         ///< it counts as soft if its edge is this many times as blurred as the dots'
        double shape_error = 0.015;       ///< as a share of a size: no outline is an ellipse, and no blur a Gaussian
        double most_tone_shift_px = 0.2;  ///< the most that a wrong tone curve moves an outline
        double least_white = 1.15;        ///< the light inside a bright mark, over the background's
        Estimate positive_white{1.4, 0.1};  ///< that ratio on a positive display, whose clear glass passes 70 %
        double blur_error = 0.07;           ///< the relative error of the measured blur
        double outline_error_px = 0.13;     ///< from grain, demosaicing and the tone curve
        double speck_error_px = 0.24;       ///< the least size error of a spot that is too small to outline
    } spots;

    struct {
        Estimate rim_opacity{0.65, 0.2};  ///< the rim bends light away
        double least_rim_depth = 0.06;    ///< the share of the light that a rim must stop
        double darkest_centre = 0.6;      ///< a centre darker than this share of the rim makes it a spot
        double closed_share = 0.75;       ///< the share of the circumference on which the rim must show
        double most_roughness = 0.08;     ///< the outline's scatter about an ellipse, as a share of the radius
        double most_stretch = 0.3;        ///< how far the long axis may exceed the mean diameter, as a share
    } bubbles;

    struct {
        double thinnest_px = 0.3;
        double most_misplaced_px = 0.7;  ///< a thinner line along the dots' edges is an error of the lattice
        Estimate opacity{0.89, 0.06};
        double least_slenderness = 3.3;  ///< length over width, as they look
        double plain_slenderness = 6;    ///< a mark this slender is a line, however it bends
        double thickest_fibre_mm = 0.3;  ///< a thicker mark must be twice as slender
        double spot_span = 0.7;          ///< a short line is a spot if a round outline spans this share of it
        double ahead_cosine = 0.8;       ///< cosine of the angle within which a line's next piece must lie
        double onward_cosine = 0.3;      ///< cosine of the angle by which that piece may turn
        double widest_knot = 2;          ///< times the line's width; a wider mark on it is a spot
        float faintest_z = 1.7F;         ///< the least mean z-score along which a line is still traced
        float faintest_share = 0.25F;    ///< and the least share of the line's own z-score
        double most_gap_mm = 0.45;
        double most_hidden_mm = 2.5;  ///< the longest gap where a line cannot show, as over dark dots
        double blur_error = 0.1;      ///< the blur's relative error; colours are blurred unequally
    } lines;

    /// Stains, mura and faults of the backlight.
    struct {
        double cell_mm = 0.16;
        float least_contrast = 0.03F;  ///< a fainter patch is not a candidate
        double least_area_mm2 = 0.25;
        double edge_mm = 0.6;             ///< an edge's step is measured this far to either side of the outline
        float edge_share = 0.65F;         ///< a patch has an edge when that step is this share of its contrast
        double most_uneven_light = 0.25;  ///< a darker patch at the bezel goes to review even without a sample
        float from_bezel_share = 0.9F;    ///< a patch comes from the bezel if it has this share of its contrast there
        double hot_spot_spread = 0.3;     ///< the share by which the glow of good LEDs differs
        double doubt_share = 0.1;         ///< within this share of a visibility limit, a person decides
    } patches;

    /// Marks in the side light. A false glint only costs a wipe; a missed one lets dust fail a good module.
    struct {
        float least_light = 0.004F;  ///< above a closed fixture's stray light and a sensor's black
        float least_ratio = 1.5F;    ///< a glint is this many times as bright as the light that spills into the cell
        float lamp_on_share = 0.9F;  ///< with this share of the ordinary light, the front lamp is taken to be on
        double line_share = 0.3;     ///< share of a line that must glint; only parts across the light do
        double largest_spot_mm = 3;  ///< a wider patch is sure to have some speck on it
    } glints;

    /// Whether the pictures are fit to judge by.
    struct {
        float clipped_level = 0.985F;
        double most_clipped_share = 0.01;  ///< the share of the window that may be clipped
        float least_light = 0.05F;         ///< a quarter of the sRGB scale
        double most_noise = 0.06;          ///< as a share of the light; more would hide a faint spot
        double most_blur_mm = 0.06;
        double most_blur_px = 1.6;         ///< a coarse picture with no more blur than this is still in focus
        double most_covered_mm = 0.8;      ///< how much of the viewing area a good bezel and its shadow may cover
        double most_glare = 0.4;           ///< as a share of the brightest dots' light
        double most_blockiness = 4;        ///< the steps at the edges of JPEG's blocks, over those inside
        double most_lattice_error = 0.15;  ///< the most that any region's dots may be misplaced, in dot widths
        double most_misread_share = 0.01;  ///< with more wrong dots than this, an unconvincing lattice is blamed
        double wrong_part_share = 0.15;    ///< this share of faulty dots and a misplaced window mean another part
        double plain_mm = 1;               ///< a poor picture cannot explain a mark that is larger than this
        double plain_contrast = 0.6;       ///< and also darker than this
    } fitness;
};

inline constexpr Tuning tuning;

}  // namespace vision
