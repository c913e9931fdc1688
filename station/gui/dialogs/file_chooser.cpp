#include "station/gui/dialogs/file_chooser.hpp"

#include <algorithm>
#include <tuple>
#include <utility>

#include "db/origin.hpp"
#include "reports/reports.hpp"
#include "specs/support/error.hpp"
#include "specs/support/strings.hpp"
#include "station/gui/widgets/list.hpp"

namespace station::gui {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t most_entries = 5'000;

struct Entry {
    std::string name;
    bool folder = false;
};

struct Listing {
    fs::path folder;
    std::vector<Entry> entries;
    std::vector<std::pair<Text, fs::path>> places;
};

fs::path last_folder;  // the window's thread only

bool has_ending(const fs::path& file, const std::vector<std::string>& endings) {
    return std::ranges::count(endings, specs::lower_case(file.extension().string())) > 0;
}

Listing read_folder(const fs::path& wanted, const std::vector<std::string>& endings) {
    Listing listing{wanted.empty() ? documents_folder() : wanted.lexically_normal()};
    std::error_code error;
    for (fs::directory_iterator at(listing.folder, error), end;
         !error && at != end && listing.entries.size() < most_entries; at.increment(error)) {
        std::error_code ignored;  // a broken link is listed as no folder
        const Entry entry{at->path().filename().string(), at->is_directory(ignored)};
        if (!entry.name.starts_with('.') && (entry.folder || has_ending(entry.name, endings))) {
            listing.entries.push_back(entry);
        }
    }
    if (error) {
        throw specs::Error(tr("Cannot read the folder {}: {}.", listing.folder.string(), error.message()));
    }
    std::ranges::sort(listing.entries, {},
                      [](const Entry& entry) { return std::pair(!entry.folder, specs::lower_case(entry.name)); });
    listing.places = {{tr("Home"), db::home_folder()}};
    if (const fs::path drives = "/media" / fs::path(db::login_name()); fs::is_directory(drives, error)) {
        listing.places.emplace_back(tr("Drives"), drives);
    }
    return listing;
}

class FileChooser final : public Dialog {
public:
    FileChooser(Context& context, FileRequest request, std::function<void(const fs::path&)> then)
        : Dialog(request.title, 760, 640),
          context_(context),
          endings_(std::move(request.endings)),
          then_(std::move(then)),
          saving_(!request.suggested_name.empty()),
          name_(saving_ ? reports::file_stem_for(request.suggested_name) + endings_.front() : "") {}

    void go_to(const fs::path& folder) {
        context_.slow.run([folder, endings = endings_](db::Database&) { return read_folder(folder, endings); },
                          [this, keep = shared_from_this()](Listing listing) {
                              listing_ = std::move(listing);
                              problem_.clear();
                          },
                          show_problem());
    }

    void draw() override {
        Box body = body_box();
        draw_path(body.cut_top(px(control_height)));
        const Box field = body.cut_bottom(px(problem_.empty() ? 66 : 108));
        fill(body, colour::page);
        const auto clicked = list("files", body.inset(px(4), px(4)), {{}}, listing_.entries.size(),
                                  [this](std::size_t row) -> std::vector<Cell> {
                                      const Entry& entry = listing_.entries[row];
                                      return {{entry.name, entry.folder ? colour::muted : colour::text,
                                               entry.folder ? Icon::folder : Icon::file}};
                                  },
                                  {.empty = tr("No {} files here", specs::list_or(verbatim(endings_)))});
        if (clicked && listing_.entries[*clicked].folder) {
            go_to(listing_.folder / listing_.entries[*clicked].name);
        } else if (clicked) {
            name_ = listing_.entries[*clicked].name;
        }
        place_at(field);
        text_field(tr("File name"), name_, {.problem = problem_, .focus = true});
        if (buttons(saving_ ? tr("Save") : tr_in("file", "Open"), !specs::trim(name_).empty())) {
            accept();
        }
    }

private:
    Worker::Failed show_problem() {
        return [this, keep = shared_from_this()](const Text& message) { problem_ = message; };
    }

    void draw_path(Box row) {
        if (button_in(row.cut_left(px(control_height)), unlabelled("Up"),
                      {.icon = Icon::chevron_left, .enabled = listing_.folder.has_relative_path()})) {
            go_to((listing_.folder / "..").lexically_normal());
        }
        for (const auto& [name, folder] : listing_.places) {
            if (button_in(row.cut_right(button_width(name)), name)) {
                go_to(folder);
            }
        }
        draw_text(row, listing_.folder.string(), {.colour = colour::muted});
    }

    void accept() {
        const std::string name = specs::trim(name_);
        const fs::path typed = name.starts_with("~/") ? db::home_folder() / name.substr(2) : listing_.folder / name;
        context_.slow.run(
            [typed, saving = saving_, endings = endings_](db::Database&) {
                std::error_code ignored;  // the checks below name what is wrong
                const bool folder = fs::is_directory(typed, ignored);
                fs::path file = typed;
                file += saving && !folder && !has_ending(file, endings) ? endings.front() : "";
                const bool exists = fs::exists(file, ignored);
                if (!exists && !(saving && fs::is_directory(file.parent_path(), ignored))) {
                    throw specs::Error(saving ? tr("There is no folder {}.", file.parent_path().string())
                                              : tr("There is no file {}.", file.string()));
                }
                return std::tuple(file, folder, exists);
            },
            [this, keep = shared_from_this()](const std::tuple<fs::path, bool, bool>& found) {
                const auto& [file, folder, exists] = found;
                if (folder) {
                    go_to(file);
                } else if (!closed()) {
                    take(file, saving_ && exists);
                }
            },
            show_problem());
    }

    void take(const fs::path& file, bool replaces) {
        const auto finish = [this, keep = shared_from_this(), file] {
            last_folder = file.parent_path();
            close();
            then_(file);
        };
        if (replaces) {
            context_.dialogs.confirm(tr("Replace the file?"), tr("{} exists already.", file.string()), tr("Replace"),
                                     finish, Look::danger);
        } else {
            finish();
        }
    }

    Context& context_;
    std::vector<std::string> endings_;
    std::function<void(const fs::path&)> then_;
    bool saving_;
    std::string name_;
    Listing listing_;
    Text problem_;
};

}  // namespace

void choose_file(Context& context, FileRequest request, std::function<void(const fs::path&)> then) {
    const auto chooser = std::make_shared<FileChooser>(context, std::move(request), std::move(then));
    chooser->go_to(last_folder);
    context.dialogs.open(chooser);
}

fs::path documents_folder() {
    std::error_code ignored;
    const fs::path documents = db::home_folder() / "Documents";
    return fs::is_directory(documents, ignored) ? documents : db::home_folder();
}

}  // namespace station::gui
