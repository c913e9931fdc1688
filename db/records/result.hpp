// The one record of a test, which feeds every screen, report and export.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "db/time.hpp"
#include "specs/judging/judge.hpp"
#include "specs/language/text.hpp"

namespace db {

enum class Purpose {
    test,
    first_article,
    reliability_before,
    reliability_after,
    study,
    agreement,     ///< by eye and by the station, to compare the two
    known_sample,  ///< of a reference module, to check the station
};

/// What a result was made from.
enum class ResultSource {
    camera,  ///< the fixture's or files: the first release did not say which
    fixture,
    files,
    eye,
};

enum class EvidenceRole {
    overview,  ///< the whole window, annotated
    crop,      ///< one finding, magnified
    frame,     ///< a frame as the camera gave it
    wipe,      ///< one place before and after a wipe, side by side; its name is "went" or "stayed"
};

struct Evidence {
    EvidenceRole role = EvidenceRole::overview;
    std::string name;                    ///< the pattern that it shows
    std::optional<std::size_t> finding;  ///< of a crop: the index of its finding
    std::string media_type = "image/jpeg";
    double mm_per_pixel = 0;  ///< of this picture; zero when unknown
    std::string placement;    ///< JSON that says where the glass lies in this picture; may be empty
    std::vector<std::uint8_t> bytes;
    bool operator==(const Evidence&) const = default;
};

/// A person's photograph of a flaw that was found by eye.
struct Photograph {
    std::string check;                   ///< the operator check that it goes with,
    std::optional<std::size_t> finding;  ///< or the index of its finding
    Text caption;                        ///< the flaw in words, with the operator's note
    std::vector<std::uint8_t> jpeg;
    bool operator==(const Photograph&) const = default;
};

struct GradedFinding {
    specs::Finding finding;
    specs::Grade grade;  ///< the table row that took it, and whether it counts
    bool operator==(const GradedFinding&) const = default;
};

/// What a person added to a result afterwards. The result itself never changes.
struct Amendment {
    enum class Kind {
        answers,        ///< to operator checks; one that turns a failed check into a passed one needs a reason
        review,         ///< the operator's decision where the station could not tell
        retest_reason,  ///< lets this result replace the unit's earlier failure
        overruled,      ///< an engineer's override
        lens_mark,      ///< by the station: what failed the unit has proved to be on the lens, so it owes a retest
        voided,         ///< the test was a mistake, such as a mis-scan, and is not of this unit
        serial,         ///< a correction of the serial
    };

    Kind kind = Kind::answers;
    std::string who;
    Text reason;
    std::vector<specs::OperatorAnswer> answers;
    std::optional<specs::Verdict> verdict;    ///< of a review or an override: pass or fail
    std::optional<specs::Severity> severity;  ///< when that is fail

    // Set when it is stored.
    std::string station;
    Time time;

    std::string serial;  ///< of a correction: the right one
    bool operator==(const Amendment&) const = default;
};

/// As much of a result as lists and counts need.
struct ResultSummary {
    std::string part;
    std::string revision;  ///< SpecRevision::id
    std::string serial;    ///< as last corrected; an empty one is given a number when it is stored
    std::string lot;       ///< Lot::id; empty outside a lot
    std::string operator_name;
    bool simulated = false;
    bool aborted = false;  ///< its verdict is then `error`
    Purpose purpose = Purpose::test;
    std::string
        condition;  ///< of a reliability test: the stress, as ReliabilityTest::name; of an agreement study, its name
    ResultSource source = ResultSource::camera;
    bool wiped = false;           ///< the glass was wiped since the unit's last test
    bool only_dirt_went = false;  ///< which accounts for all that is better now, so the retest needs no reason

    /// The station's own verdict. Operator checks, reviews and overrides come on top: see outcome_of().
    specs::Verdict verdict = specs::Verdict::error;
    std::optional<specs::Severity> severity;  ///< the worst failed class
    std::vector<specs::Reason> reasons;
    std::vector<specs::OperatorAnswer> answers;  ///< those given with the test; later ones are amendments
    Text retest_reason;                          ///< why this test may replace the unit's earlier failure

    // Set when it is stored.
    std::string id;
    std::string lot_name;
    std::string station;
    std::string program_version;
    Time time;
    std::vector<Amendment> amendments;  ///< oldest first
    bool received = false;              ///< it came from the plant's server

    bool is_void() const;
    bool is_judged() const { return verdict != specs::Verdict::error && !is_void(); }
    bool operator==(const ResultSummary&) const = default;
};

struct Result : ResultSummary {
    std::vector<GradedFinding> findings;  ///< Reason::findings and Evidence::finding index these
    std::vector<specs::Measurement> measurements;
    std::vector<Text> not_checked;
    std::optional<Time> calibrated;  ///< when the calibration in use was made
    std::optional<Time>
        known_samples_passed;  ///< when the station had last judged all the part's known samples rightly
    double mm_per_pixel = 0;   ///< of the frames
    std::chrono::milliseconds duration{0};
    std::vector<Evidence> evidence;
    std::vector<Photograph> photographs;  ///< those given with the test, and those added since
    std::string frames_id;                ///< the same for the same frames; empty without any

    bool operator==(const Result&) const = default;
};

// As in JSON and the database.
std::string_view name_of(Purpose purpose);
std::string_view name_of(ResultSource source);
std::string_view name_of(EvidenceRole role);
std::string_view name_of(Amendment::Kind kind);

// For a person. In English they are the same as name_of().
Text label_of(Purpose purpose);
Text label_of(ResultSource source);
Text label_of(Amendment::Kind kind);

std::vector<Purpose> all_purposes();
Purpose parse_purpose(std::string_view typed);  ///< "first_article" or "first-article"; throws specs::Error

/// Every answer of the result and its amendments, oldest first.
std::vector<specs::OperatorAnswer> all_answers(const ResultSummary& result);

}  // namespace db
