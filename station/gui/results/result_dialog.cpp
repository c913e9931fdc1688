#include "station/gui/results/result_dialog.hpp"

#include <utility>

#include "db/names.hpp"
#include "db/records/results.hpp"
#include "reports/reports.hpp"
#include "reports/wording.hpp"
#include "specs/support/strings.hpp"
#include "station/gui/dialogs/engineer_dialog.hpp"
#include "station/gui/lots/change_forms.hpp"
#include "station/gui/results/findings_view.hpp"
#include "station/gui/results/looks.hpp"
#include "station/gui/results/report_buttons.hpp"
#include "station/lots/units.hpp"

namespace station::gui {
namespace {

struct Stored {
    db::Result result;
    db::Unit unit;
    Text revision;
    bool may_change = false;
    FindingsView findings;
};

Stored load(db::Database& database, const std::string& result_id) {
    Stored stored{db::load_result(database, result_id), unit_of(database, result_id)};
    const db::Spec spec = db::load_spec(database, stored.result.revision);
    stored.revision = spec.revision.label();
    const std::optional<db::Lot> lot =
        stored.result.lot.empty() ? std::nullopt : db::find_lot(database, stored.result.lot);
    stored.may_change = !stored.result.is_void() && (lot ? !lot->closure && !lot->remote : !stored.result.received);
    stored.findings = FindingsView(stored.result, spec.part);
    stored.result.evidence.clear();
    stored.result.photographs.clear();
    return stored;
}

class OverrideDialog final : public Dialog {
public:
    OverrideDialog(Context& context, const Stored& stored, std::function<void()> done)
        : Dialog(tr("Override the verdict on {}", stored.result.serial)),
          context_(context),
          result_id_(stored.result.id),
          done_(std::move(done)),
          verdict_(stored.unit.outcome.state == db::UnitState::passed ? 1 : 0) {}

    void draw() override {
        text(tr("The station's own verdict stays in the record. The report shows both, with your name and reason."));
        space(12);
        segments(verdict_, {tr("Pass"), tr("Fail, minor"), tr("Fail, major"), tr("Fail, critical")}, fill_width);
        text_field(tr("Reason"), reason_, {.focus = true});
        if (buttons(tr("Override"), !specs::trim(reason_).empty())) {
            as_engineer(context_, tr("Overriding a verdict"),
                        [this, keep = shared_from_this()](const Engineer& engineer) { record(engineer); });
        }
    }

private:
    void record(const Engineer& engineer) {
        std::optional<specs::Severity> fail_as;
        if (verdict_ > 0) {
            fail_as = static_cast<specs::Severity>(verdict_ - 1);
        }
        context_.records.run([engineer, fail_as, id = result_id_, reason = reason_](
                                 db::Database& database) { override_verdict(database, engineer, id, fail_as, reason); },
                             [this, keep = shared_from_this()] {
                                 close();
                                 done_();
                             });
    }

    Context& context_;
    std::string result_id_;
    std::function<void()> done_;
    std::size_t verdict_;
    std::string reason_;
};

void section(const Text& title) {
    space(14);
    caption(title);
}

class ResultDialog final : public Dialog {
public:
    ResultDialog(Context& context, Stored stored, std::function<void()> changed)
        : Dialog(reports::separated(
                     {stored.result.serial, stored.result.part, stored.result.simulated ? tr("simulated") : Text()},
                     verbatim("  ·  ")),
                 1600, 1000),
          context_(context),
          stored_(std::move(stored)),
          changed_(std::move(changed)) {}

    void draw() override {
        Box body = body_box();
        {
            const Area side("record", body.cut_right(px(440)), colour::page);
            draw_verdict();
            draw_facts();
            draw_other_tests();
        }
        stored_.findings.follow_keys();
        stored_.findings.draw(body);

        Box row = button_row();
        const std::string id = stored_.result.id;
        report_buttons(context_, row,
                       {shown(tr_in("file name", "Unit {} {}", stored_.result.serial, db::short_id(id))),
                        [id](db::Database& database, const reports::Destination& to) {
                            reports::write_unit_report(database, id, to);
                        },
                        {".pdf", ".json"}});
        if (stored_.may_change) {
            draw_changes(row);
        }
        buttons();
    }

private:
    void draw_changes(Box& row) {
        const auto offer = [&row](const Name& name, const ButtonStyle& style) {
            return button_in(row.cut_left(button_width(name, style), px(8)), name, style);
        };
        const auto reload = [this, keep = shared_from_this()] {
            turn_to(stored_.result.id);
            changed_();
        };
        if (stored_.unit.outcome.is_tested() && offer(tr("Override…"), {.icon = Icon::lock})) {
            context_.dialogs.open(std::make_shared<OverrideDialog>(context_, stored_, reload));
        }
        if (offer(tr("Void…"), {})) {
            ask_for_change(context_, void_form(stored_.result), reload);
        }
        if (offer(tr("Correct serial…"), {})) {
            ask_for_change(context_, serial_form(stored_.result), reload);
        }
    }

    void turn_to(const std::string& id) {
        context_.records.run([id](db::Database& database) { return load(database, id); },
                             [this, keep = shared_from_this()](Stored stored) { stored_ = std::move(stored); });
    }

    void draw_verdict() const {
        const db::Result& result = stored_.result;
        const db::Outcome& outcome = stored_.unit.outcome;
        status_line(cell_of(outcome), Face::heading);
        for (const specs::Reason& reason : outcome.reasons) {
            text(specs::capitalised(reason.text));
        }
        if (cell_of(outcome).text != cell_of(result).text || outcome.reasons != result.reasons) {
            section(tr("The station's verdict on this test"));
            status_line(cell_of(result));
            for (const specs::Reason& reason : result.reasons) {
                text(specs::capitalised(reason.text));
            }
        }
        if (const Text why = reports::retest_text(result); !why.empty()) {
            section(tr("Retested because"));
            text(why);
        }
        for (const db::Amendment& amendment : result.amendments) {
            section(tr("{}, {}", db::label_of_who(amendment.who), db::local_minute_text(amendment.time)));
            text(amendment.reason.empty() ? reports::amendment_text(amendment)
                                          : tr("{}. {}", reports::amendment_text(amendment), amendment.reason));
        }
    }

    void draw_facts() const {
        const db::Result& result = stored_.result;
        space(14);
        rule();
        fact(tr("Serial"), result.serial);
        fact(tr_in("when", "Tested"), db::local_minute_text(result.time));
        fact(tr("Operator"), result.source == db::ResultSource::eye     ? tr("{}, by eye", result.operator_name)
                             : result.source == db::ResultSource::files ? tr("{}, from files", result.operator_name)
                                                                        : Text(result.operator_name));
        fact(tr("Lot"), result.lot_name.empty() ? tr_in("lot", "none") : Text(result.lot_name));
        fact(tr("Station"), result.station);
        fact(tr("Spec revision"), stored_.revision);
        fact(tr_in("its id", "Result"), db::short_id(result.id));
        if (!result.measurements.empty()) {
            section(tr("Measured"));
        }
        for (const specs::Measurement& measurement : result.measurements) {
            Box row = reserve_box(font(Face::small)->FontSize);
            draw_text(row, specs::capitalised(specs::label_of(measurement.quantity)), {Face::small, colour::muted});
            draw_text(row, reports::value_text(measurement), {Face::small, colour::text, Align::right});
        }
        if (!result.not_checked.empty()) {
            section(tr("Not checked by the station"));
            hint(specs::comma_list(result.not_checked));
        }
    }

    void draw_other_tests() {
        if (stored_.unit.results.size() < 2) {
            return;
        }
        section(tr("All tests of this unit"));
        for (const db::ResultSummary& test : stored_.unit.results) {
            const Cell verdict = cell_of(test);
            if (button({Text(db::local_minute_text(test.time) + "  ") + verdict.text, test.id},
                       {.look = test.id == stored_.result.id ? Look::chosen : Look::plain, .width = fill_width})) {
                turn_to(test.id);
            }
        }
    }

    Context& context_;
    Stored stored_;
    std::function<void()> changed_;
};

}  // namespace

void show_result(Context& context, const std::string& result_id, std::function<void()> changed) {
    context.records.run([result_id](db::Database& database) { return load(database, result_id); },
                        [&context, changed = std::move(changed)](Stored stored) {
                            context.dialogs.open(std::make_shared<ResultDialog>(context, std::move(stored), changed));
                        });
}

}  // namespace station::gui
