// The station's calibration in the records.
#pragma once

#include <nlohmann/json_fwd.hpp>
#include <optional>
#include <string>
#include <vector>

#include "specs/language/text.hpp"
#include "station/access/engineer.hpp"
#include "vision/calibration/calibration.hpp"

namespace station {

struct StoredCalibration {
    vision::Calibration calibration;
    std::string author;
    db::Time time;
};

/// The calibration in force, for the simulator or for the bench. Throws specs::Error when a newer program wrote it.
std::optional<StoredCalibration> latest_calibration(db::Database& database, bool simulated);

/// Saves the calibration and puts it in force. What it did not measure is kept from the last one, if that is for frames
/// of the same size.
StoredCalibration save_calibration(db::Database& database, const Engineer& by, vision::Calibration calibration,
                                   bool simulated);

/// For the bench's own frames: the calibration's tone curve where it has one, and otherwise `assumed`.
vision::Transfer transfer_in_force(db::Database& database, const vision::Transfer& assumed, bool simulated);

Text describe(const std::optional<vision::Tone>& tone);

/// A line each for scale, distortion, hot pixels, dust and the tone curve.
std::vector<Text> describe(const vision::Calibration& calibration);

void to_json(nlohmann::json& json, const StoredCalibration& stored);

}  // namespace station
