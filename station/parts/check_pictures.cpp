#include "station/parts/check_pictures.hpp"

#include "db/records/check_pictures.hpp"
#include "specs/support/strings.hpp"
#include "station/parts/catalogue.hpp"

namespace station {
namespace {

void require_small_jpeg(const std::vector<std::uint8_t>& bytes) {
    if (bytes.size() < 3 || bytes[0] != 0xff || bytes[1] != 0xd8 || bytes[2] != 0xff) {
        throw specs::Error(tr("The picture is not a JPEG. Choose another."));
    }
    if (bytes.size() > largest_check_picture) {
        throw specs::Error(
            tr("The picture is larger than {} MB. Choose a smaller one.", largest_check_picture / 1'000'000));
    }
}

}  // namespace

void set_check_picture(db::Database& database, const Engineer& by, std::string_view part, std::string_view check,
                       const std::vector<std::uint8_t>& jpeg) {
    if (!jpeg.empty()) {
        require_small_jpeg(jpeg);
    }
    db::Transaction transaction(database);
    const specs::Part saved = find_part(database, part).spec.part;
    const specs::OperatorCheck* known = saved.check_named(check);
    if (known == nullptr && !jpeg.empty()) {
        throw specs::Error(tr("The saved spec of {} has no check {}. Save the spec first, and then add the picture.",
                              saved.number, specs::in_quotes(check)));
    }
    // The picture of a check that the spec no longer has can still be removed.
    const std::string name = known == nullptr ? std::string(check) : known->name;
    if (db::latest_check_pictures(database, saved.number)[name] == jpeg) {
        return;
    }
    by.log(database, jpeg.empty() ? "remove_check_picture" : "set_check_picture", saved.number, saved.worded(name));
    db::add_check_picture(database, saved.number, name, jpeg, by.name());
    transaction.commit();
}

std::map<std::string, std::vector<std::uint8_t>> check_pictures(db::Database& database, std::string_view part) {
    return db::latest_check_pictures(database, part);
}

}  // namespace station
