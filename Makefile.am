AM_CPPFLAGS = -D_GNU_SOURCE -DPKGDATADIR='"$(pkgdatadir)"' -I$(srcdir)/src -I$(srcdir) $(DEPS_CFLAGS)
AM_CFLAGS = -std=c11 -pthread $(WARNINGS) $(HARDENING_CFLAGS)
AM_LDFLAGS = -pie -Wl,-z,relro,-z,now
STRICT_CFLAGS = $(AM_CFLAGS) -Wconversion -Wstrict-prototypes -Wmissing-prototypes -Wwrite-strings

noinst_LIBRARIES = libthermcon.a
libthermcon_a_CFLAGS = $(STRICT_CFLAGS)
libthermcon_a_SOURCES = \
	src/base/buckets.c src/base/buckets.h \
	src/base/clock.c src/base/clock.h \
	src/base/crc.c src/base/crc.h \
	src/base/decimal.c src/base/decimal.h \
	src/base/encoding.c src/base/encoding.h \
	src/base/file.c src/base/file.h \
	src/base/float32.c src/base/float32.h \
	src/base/hex.c src/base/hex.h \
	src/base/index.c src/base/index.h \
	src/base/language.c src/base/language.h \
	src/base/line.c src/base/line.h \
	src/base/memory.c src/base/memory.h \
	src/base/nearest.c src/base/nearest.h \
	src/base/progress.h \
	src/base/random.h \
	src/base/series.c src/base/series.h \
	src/base/stamp.c src/base/stamp.h \
	src/base/status.c src/base/status.h \
	src/base/text.c src/base/text.h \
	src/base/text_lines.c src/base/text_lines.h \
	src/base/text_stream.c src/base/text_stream.h \
	src/base/thread.c src/base/thread.h \
	src/base/waiter.c src/base/waiter.h \
	src/table/alarm_limits.c src/table/alarm_limits.h \
	src/table/catalogue.c src/table/catalogue.h \
	src/table/device_type.c src/table/device_type.h \
	src/table/explain.c src/table/explain.h \
	src/table/explanation.c src/table/explanation.h \
	src/table/findings.c src/table/findings.h \
	src/table/ini_edit.c src/table/ini_edit.h \
	src/table/ini_file.c src/table/ini_file.h \
	src/table/keys.c src/table/keys.h \
	src/table/labels.c src/table/labels.h \
	src/table/meanings.c src/table/meanings.h \
	src/table/model.c src/table/model.h \
	src/table/model_build.c \
	src/table/model_check.c src/table/model_check.h \
	src/table/model_links.c src/table/model_links.h \
	src/table/model_names.c src/table/model_names.h \
	src/table/model_notes.c src/table/model_notes.h \
	src/table/model_process.c src/table/model_process.h \
	src/table/model_section.c src/table/model_section.h \
	src/table/note.c src/table/note.h \
	src/table/notebook.c src/table/notebook.h \
	src/table/notebook_check.c src/table/notebook_check.h \
	src/table/place.c src/table/place.h \
	src/table/procedure.c src/table/procedure.h \
	src/table/references.c src/table/references.h \
	src/table/row_fields.c src/table/row_fields.h \
	src/table/row_parse.c src/table/row_parse.h \
	src/table/row_words.c src/table/row_words.h \
	src/table/rule.c src/table/rule.h \
	src/table/rules.c src/table/rules.h \
	src/table/rules_check.c src/table/rules_check.h \
	src/table/scaled.c src/table/scaled.h \
	src/table/segments.c src/table/segments.h \
	src/table/signs.c src/table/signs.h \
	src/table/table.c src/table/table.h \
	src/table/table_check.c src/table/table_check.h \
	src/table/table_parse.c src/table/table_parse.h \
	src/table/unit.c src/table/unit.h \
	src/table/value.c src/table/value.h \
	src/table/value_parse.c \
	src/tuning/advice.c src/tuning/advice.h \
	src/tuning/analysis.c src/tuning/analysis.h \
	src/tuning/design.c src/tuning/design.h \
	src/tuning/fit.c src/tuning/fit.h \
	src/tuning/pid.c src/tuning/pid.h \
	src/tuning/predict.c src/tuning/predict.h \
	src/tuning/process_model.c src/tuning/process_model.h \
	src/tuning/response.c src/tuning/response.h \
	src/tuning/samples.c src/tuning/samples.h \
	src/tuning/solver.c src/tuning/solver.h \
	src/tuning/weights.c src/tuning/weights.h \
	src/tuning/window.c src/tuning/window.h \
	src/link/claim.c \
	src/link/kinds.h \
	src/link/link.c src/link/link.h \
	src/link/open.c src/link/open.h \
	src/link/ports.c src/link/ports.h \
	src/link/pty.c src/link/pty.h \
	src/link/rfc2217.c \
	src/link/serial.c \
	src/link/tcp.c \
	src/link/true_name.c src/link/true_name.h \
	src/bus/bus.h \
	src/bus/exchange.c \
	src/bus/heard.c \
	src/bus/attempt.c src/bus/attempt.h \
	src/bus/peer.c \
	src/bus/protocol.h \
	src/bus/round.c src/bus/round.h \
	src/bus/trace.c src/bus/trace.h \
	src/bus/turn.c src/bus/turn.h \
	src/bus/unanswered.c src/bus/unanswered.h \
	src/bus/wire.c src/bus/wire.h \
	src/bus/wire_trace.c \
	src/profinet/alarm.c src/profinet/alarm.h \
	src/profinet/arp.c src/profinet/arp.h \
	src/profinet/blocks.c src/profinet/blocks.h \
	src/profinet/connection.c src/profinet/connection.h \
	src/profinet/cycle.c src/profinet/cycle.h \
	src/profinet/dcp.c src/profinet/dcp.h \
	src/profinet/ether.c src/profinet/ether.h \
	src/profinet/gsdml.c src/profinet/gsdml.h \
	src/profinet/packet.c src/profinet/packet.h \
	src/profinet/plan.c src/profinet/plan.h \
	src/profinet/records.c src/profinet/records.h \
	src/profinet/refusal.c src/profinet/refusal.h \
	src/profinet/rpc.c src/profinet/rpc.h \
	src/profinet/xml.c src/profinet/xml.h \
	src/drivers/driver.c src/drivers/driver.h \
	src/drivers/elotech/controls.c src/drivers/elotech/controls.h \
	src/drivers/elotech/cyclic_io.c src/drivers/elotech/cyclic_io.h \
	src/drivers/elotech/driver.c src/drivers/elotech/driver.h \
	src/drivers/elotech/image.c src/drivers/elotech/image.h \
	src/drivers/elotech/session.c src/drivers/elotech/session.h \
	src/drivers/modbus/ascii_codec.c src/drivers/modbus/ascii_codec.h \
	src/drivers/modbus/blocks.c src/drivers/modbus/blocks.h \
	src/drivers/modbus/codec.c src/drivers/modbus/codec.h \
	src/drivers/modbus/driver.c src/drivers/modbus/driver.h \
	src/drivers/modbus/protocol.c \
	src/drivers/modbus/recognise.c src/drivers/modbus/recognise.h \
	src/drivers/modbus/registers.c src/drivers/modbus/registers.h \
	src/drivers/modbus/tcp_codec.c src/drivers/modbus/tcp_codec.h \
	src/drivers/inquiry.c src/drivers/inquiry.h \
	src/drivers/network.c src/drivers/network.h \
	src/drivers/node.c src/drivers/node.h \
	src/drivers/node_round.c src/drivers/node_round.h \
	src/drivers/raw_read.c src/drivers/raw_read.h \
	src/drivers/ssc/codec.c src/drivers/ssc/codec.h \
	src/drivers/ssc/driver.c src/drivers/ssc/driver.h \
	src/drivers/tecon/codec.c src/drivers/tecon/codec.h \
	src/drivers/tecon/driver.c src/drivers/tecon/driver.h \
	src/drivers/ziehl/codec.c src/drivers/ziehl/codec.h \
	src/drivers/ziehl/driver.c src/drivers/ziehl/driver.h \
	src/site/alarms.c \
	src/site/browser.c src/site/browser.h \
	src/site/choices.c src/site/choices.h \
	src/site/device.c src/site/device.h \
	src/site/device_list.c \
	src/site/device_name.c src/site/device_name.h \
	src/site/device_table.c src/site/device_table.h \
	src/site/diagnosis.c src/site/diagnosis.h \
	src/site/expected.c src/site/expected.h \
	src/site/forecast.c src/site/forecast.h \
	src/site/history.c src/site/history.h \
	src/site/lanes.c src/site/lanes.h \
	src/site/live.c src/site/live.h \
	src/site/loader.c src/site/loader.h \
	src/site/membership.c src/site/membership.h \
	src/site/namesakes.c src/site/namesakes.h \
	src/site/network_port.c \
	src/site/other_lines.c src/site/other_lines.h \
	src/site/poller.c \
	src/site/port.c src/site/port.h \
	src/site/port_file.c src/site/port_file.h \
	src/site/port_kinds.c src/site/port_kinds.h \
	src/site/port_memory.c src/site/port_memory.h \
	src/site/port_settings.c src/site/port_settings.h \
	src/site/prober.c \
	src/site/program.c src/site/program.h \
	src/site/program_progress.c \
	src/site/program_words.c \
	src/site/project.c src/site/project.h \
	src/site/project_edit.c src/site/project_edit.h \
	src/site/project_file.c src/site/project_file.h \
	src/site/register_map.c src/site/register_map.h \
	src/site/register_search.c src/site/register_search.h \
	src/site/register_walk.c src/site/register_walk.h \
	src/site/scan.c src/site/scan.h \
	src/site/seat.c src/site/seat.h \
	src/site/serial_port.c \
	src/site/setpoint_choice.c src/site/setpoint_choice.h \
	src/site/site.c src/site/site.h \
	src/site/stations.c src/site/stations.h \
	src/site/table_reload.c src/site/table_reload.h \
	src/site/timing.c \
	src/site/worker.c src/site/worker.h \
	src/write/action.c src/write/action.h \
	src/write/action_procedure.c src/write/action_procedure.h \
	src/write/action_state.c src/write/action_state.h \
	src/write/batch.c src/write/batch.h \
	src/write/change.c src/write/change.h \
	src/write/consent.c src/write/consent.h \
	src/write/goal.c src/write/goal.h \
	src/write/group.c src/write/group.h \
	src/write/group_words.c src/write/group_words.h \
	src/write/group_work.c src/write/group_work.h \
	src/write/job.c src/write/job.h \
	src/write/journal.c src/write/journal.h \
	src/write/journal_lines.c src/write/journal_lines.h \
	src/write/journal_reader.c src/write/journal_reader.h \
	src/write/journal_words.c src/write/journal_words.h \
	src/write/meaning.c src/write/meaning.h \
	src/write/mode.c src/write/mode.h \
	src/write/past.c src/write/past.h \
	src/write/port_name.c src/write/port_name.h \
	src/write/puts.c src/write/puts.h \
	src/write/record.c src/write/record.h \
	src/write/route.c src/write/route.h \
	src/write/send.c src/write/send.h \
	src/write/station_action.c src/write/station_action.h \
	src/write/storing.c src/write/storing.h \
	src/write/trail.c src/write/trail.h \
	src/write/undo.c src/write/undo.h \
	src/write/undo_search.c src/write/undo_search.h \
	src/write/write.c src/write/write.h \
	src/jobs/backup.c src/jobs/backup.h \
	src/jobs/cells.c src/jobs/cells.h \
	src/jobs/census.c src/jobs/census.h \
	src/jobs/compare.c src/jobs/compare.h \
	src/jobs/envelope.c src/jobs/envelope.h \
	src/jobs/html.c src/jobs/html.h \
	src/jobs/import.c src/jobs/import.h \
	src/jobs/import_access.c src/jobs/import_access.h \
	src/jobs/import_address.c src/jobs/import_address.h \
	src/jobs/import_assumption.c src/jobs/import_assumption.h \
	src/jobs/import_entry.h \
	src/jobs/import_heading.c src/jobs/import_heading.h \
	src/jobs/import_list.c src/jobs/import_list.h \
	src/jobs/import_names.c src/jobs/import_names.h \
	src/jobs/import_number.c src/jobs/import_number.h \
	src/jobs/import_phrase.c src/jobs/import_phrase.h \
	src/jobs/import_scale.c src/jobs/import_scale.h \
	src/jobs/import_table.c src/jobs/import_table.h \
	src/jobs/import_type.c src/jobs/import_type.h \
	src/jobs/import_values.c src/jobs/import_values.h \
	src/jobs/log.c src/jobs/log.h \
	src/jobs/log_clock.c src/jobs/log_clock.h \
	src/jobs/log_heading.c src/jobs/log_heading.h \
	src/jobs/log_layout.c src/jobs/log_layout.h \
	src/jobs/log_read.c src/jobs/log_read.h \
	src/jobs/log_summary.c src/jobs/log_summary.h \
	src/jobs/matrix.c src/jobs/matrix.h \
	src/jobs/matrix_cells.c src/jobs/matrix_cells.h \
	src/jobs/offline.c src/jobs/offline.h \
	src/jobs/own_row.c src/jobs/own_row.h \
	src/jobs/own_table.c src/jobs/own_table.h \
	src/jobs/own_table_text.c src/jobs/own_table_text.h \
	src/jobs/pid_params.c src/jobs/pid_params.h \
	src/jobs/program_amount.c src/jobs/program_amount.h \
	src/jobs/program_file.c src/jobs/program_file.h \
	src/jobs/program_fit.c src/jobs/program_fit.h \
	src/jobs/program_layout.c src/jobs/program_layout.h \
	src/jobs/program_list.c src/jobs/program_list.h \
	src/jobs/program_load.c src/jobs/program_load.h \
	src/jobs/program_pieces.c src/jobs/program_pieces.h \
	src/jobs/program_ramp.c src/jobs/program_ramp.h \
	src/jobs/program_read.c src/jobs/program_read.h \
	src/jobs/program_resume.c src/jobs/program_resume.h \
	src/jobs/program_stages.c src/jobs/program_stages.h \
	src/jobs/program_take.c src/jobs/program_take.h \
	src/jobs/program_wishes.c src/jobs/program_wishes.h \
	src/jobs/program_write.c src/jobs/program_write.h \
	src/jobs/project_check.c src/jobs/project_check.h \
	src/jobs/project_keep.c src/jobs/project_keep.h \
	src/jobs/project_report.c src/jobs/project_report.h \
	src/jobs/project_seats.c src/jobs/project_seats.h \
	src/jobs/project_states.c src/jobs/project_states.h \
	src/jobs/project_tables.c src/jobs/project_tables.h \
	src/jobs/recent_projects.c src/jobs/recent_projects.h \
	src/jobs/recorder.c src/jobs/recorder.h \
	src/jobs/register_forms.c src/jobs/register_forms.h \
	src/jobs/register_match.c src/jobs/register_match.h \
	src/jobs/report.c src/jobs/report.h \
	src/jobs/report_device.c \
	src/jobs/report_found.c \
	src/jobs/report_front.c \
	src/jobs/report_journal.c \
	src/jobs/report_log.c \
	src/jobs/report_program.c \
	src/jobs/report_review.c \
	src/jobs/report_roster.c src/jobs/report_roster.h \
	src/jobs/report_sections.h \
	src/jobs/report_warnings.c \
	src/jobs/restore.c src/jobs/restore.h \
	src/jobs/restore_choice.c src/jobs/restore_choice.h \
	src/jobs/review.c src/jobs/review.h \
	src/jobs/review_aims.c src/jobs/review_aims.h \
	src/jobs/review_alarms.c src/jobs/review_alarms.h \
	src/jobs/review_bounds.c src/jobs/review_bounds.h \
	src/jobs/review_draft.c src/jobs/review_draft.h \
	src/jobs/review_guard.c src/jobs/review_guard.h \
	src/jobs/review_loop.c src/jobs/review_loop.h \
	src/jobs/review_needs.c src/jobs/review_needs.h \
	src/jobs/review_range.c src/jobs/review_range.h \
	src/jobs/review_write.c src/jobs/review_write.h \
	src/jobs/sheet.c src/jobs/sheet.h \
	src/jobs/snapshot.c src/jobs/snapshot.h \
	src/jobs/soak.c src/jobs/soak.h \
	src/jobs/step_test.c src/jobs/step_test.h \
	src/jobs/survey.c src/jobs/survey.h \
	src/jobs/svg.c src/jobs/svg.h \
	src/jobs/trace_file.c src/jobs/trace_file.h \
	src/sim/commands.c src/sim/commands.h \
	src/sim/described.c \
	src/sim/device.c src/sim/device.h \
	src/sim/habits.c src/sim/habits.h \
	src/sim/line.c src/sim/line.h \
	src/sim/modbus.c src/sim/modbus.h \
	src/sim/plant.c src/sim/plant.h \
	src/sim/rt7000.c \
	src/sim/scenario.c src/sim/scenario.h \
	src/sim/settings.c src/sim/settings.h \
	src/sim/sim.c src/sim/sim.h \
	src/sim/slowness.c src/sim/slowness.h \
	src/sim/ssc.c \
	src/sim/station.c src/sim/station.h \
	src/sim/station_calls.c \
	src/sim/station_cycle.c \
	src/sim/tecon.c \
	src/sim/tlk.c \
	src/sim/ziehl.c

bin_PROGRAMS = thermcon
thermcon_CFLAGS = $(STRICT_CFLAGS)
thermcon_LDADD = libthermcon.a $(DEPS_LIBS)
thermcon_SOURCES = \
	src/cli/backup.c src/cli/backup.h \
	src/cli/changes.c src/cli/changes.h \
	src/cli/commands.c src/cli/commands.h \
	src/cli/config.c src/cli/config.h \
	src/cli/console.c \
	src/cli/context.c src/cli/context.h \
	src/cli/device_list.c src/cli/device_list.h \
	src/cli/diff.c \
	src/cli/do.c \
	src/cli/get.c \
	src/cli/group_command.c src/cli/group_command.h \
	src/cli/journal.c \
	src/cli/keys.c \
	src/cli/label.c \
	src/cli/log.c \
	src/cli/lookup.c src/cli/lookup.h \
	src/cli/main.c \
	src/cli/matrix.c \
	src/cli/monitor.c \
	src/cli/opening.c src/cli/opening.h \
	src/cli/option_list.h \
	src/cli/options.c src/cli/options.h \
	src/cli/output.c src/cli/output.h \
	src/cli/program.c \
	src/cli/project.c \
	src/cli/project_option.c src/cli/project_option.h \
	src/cli/project_output.c src/cli/project_output.h \
	src/cli/registers.c \
	src/cli/registers_output.c src/cli/registers_output.h \
	src/cli/report.c \
	src/cli/restore.c \
	src/cli/review.c \
	src/cli/scan.c \
	src/cli/set.c \
	src/cli/sim.c \
	src/cli/status.c \
	src/cli/tables.c \
	src/cli/tables_show.c src/cli/tables_show.h \
	src/cli/tune.c \
	src/cli/tune_output.c src/cli/tune_output.h \
	src/cli/undo.c \
	ui/action_list.h \
	ui/actions.c ui/actions.h \
	ui/console.c ui/console.h \
	ui/filter.c ui/filter.h \
	ui/frame.c ui/frame.h \
	ui/menu.c ui/menu.h \
	ui/screen_list.h \
	ui/screen_table.c ui/screen_table.h \
	ui/flows/advice.c ui/flows/advice.h \
	ui/flows/assistant.c ui/flows/assistant.h \
	ui/flows/browse.c ui/flows/browse.h \
	ui/flows/census_task.c ui/flows/census_task.h \
	ui/flows/classroom.c ui/flows/classroom.h \
	ui/flows/editor.c ui/flows/editor.h \
	ui/flows/files.c ui/flows/files.h \
	ui/flows/group_task.c ui/flows/group_task.h \
	ui/flows/new_row.c ui/flows/new_row.h \
	ui/flows/order.c ui/flows/order.h \
	ui/flows/program_files.c ui/flows/program_files.h \
	ui/flows/project_jobs.c ui/flows/project_jobs.h \
	ui/flows/project_menu.c ui/flows/project_menu.h \
	ui/flows/report.c ui/flows/report.h \
	ui/flows/request.c ui/flows/request.h \
	ui/flows/review.c ui/flows/review.h \
	ui/flows/review_warning.c ui/flows/review_warning.h \
	ui/flows/search.c ui/flows/search.h \
	ui/flows/second_step.c ui/flows/second_step.h \
	ui/flows/segments.c ui/flows/segments.h \
	ui/flows/sources.c ui/flows/sources.h \
	ui/flows/station.c ui/flows/station.h \
	ui/flows/transfer.c ui/flows/transfer.h \
	ui/flows/undo.c ui/flows/undo.h \
	ui/screens/advice.c \
	ui/screens/alarms.c \
	ui/screens/bus.c \
	ui/screens/check.c \
	ui/screens/compare.c \
	ui/screens/devices.c \
	ui/screens/help.c \
	ui/screens/journal.c \
	ui/screens/live.c \
	ui/screens/matrix.c \
	ui/screens/parameters.c \
	ui/screens/ports.c \
	ui/screens/program.c \
	ui/screens/registers.c \
	ui/screens/review.c \
	ui/screens/screen.h \
	ui/screens/trend.c \
	ui/screens/zones.c \
	ui/screens/parts/device_row.c ui/screens/parts/device_row.h \
	ui/screens/parts/faceplate.c ui/screens/parts/faceplate.h \
	ui/screens/parts/finding.c ui/screens/parts/finding.h \
	ui/screens/parts/limits.c ui/screens/parts/limits.h \
	ui/screens/parts/matrix_view.c ui/screens/parts/matrix_view.h \
	ui/screens/parts/notes.c ui/screens/parts/notes.h \
	ui/screens/parts/param_list.c ui/screens/parts/param_list.h \
	ui/screens/parts/profile.c ui/screens/parts/profile.h \
	ui/screens/parts/progress.c ui/screens/parts/progress.h \
	ui/screens/parts/register_rows.c ui/screens/parts/register_rows.h \
	ui/screens/parts/samples.c ui/screens/parts/samples.h \
	ui/screens/parts/shadow.c ui/screens/parts/shadow.h \
	ui/state/checked.c ui/state/checked.h \
	ui/state/compared.c ui/state/compared.h \
	ui/state/marks.c ui/state/marks.h \
	ui/state/reviewed.c ui/state/reviewed.h \
	ui/state/setup.h \
	ui/state/state.c ui/state/state.h \
	ui/state/task.c ui/state/task.h \
	ui/state/times.c ui/state/times.h \
	ui/state/trend_view.c ui/state/trend_view.h \
	ui/terminal/area.c ui/terminal/area.h \
	ui/terminal/draw.c ui/terminal/draw.h \
	ui/terminal/keys.c ui/terminal/keys.h \
	ui/terminal/mouse.c ui/terminal/mouse.h \
	ui/terminal/pace.c ui/terminal/pace.h \
	ui/terminal/terminal.c ui/terminal/terminal.h \
	ui/widgets/chart.c ui/widgets/chart.h \
	ui/widgets/dialogs.c ui/widgets/dialogs.h \
	ui/widgets/digits.c ui/widgets/digits.h \
	ui/widgets/input.c ui/widgets/input.h \
	ui/widgets/list.c ui/widgets/list.h \
	ui/widgets/plot.c ui/widgets/plot.h \
	ui/widgets/scale.c ui/widgets/scale.h

tablesdir = $(pkgdatadir)/tables
dist_tables_DATA = \
	tables/autonics.ini \
	tables/delta.ini \
	tables/elotech-notes.ini \
	tables/elotech.ini \
	tables/english.ini \
	tables/eurotherm.ini \
	tables/jumo.ini \
	tables/modbus-example.ini \
	tables/omron.ini \
	tables/review.ini \
	tables/ssc-notes.ini \
	tables/ssc.ini \
	tables/tecon-alarm-texts.ini \
	tables/tecon-alarm.ini \
	tables/tecon-control.ini \
	tables/tecon-directory.ini \
	tables/tecon-notes.ini \
	tables/tecon-program.ini \
	tables/tecon-protocol.ini \
	tables/tlk-notes.ini \
	tables/tlk.ini \
	tables/watlow.ini \
	tables/west.ini \
	tables/ziehl-notes.ini \
	tables/ziehl.ini

dist_man_MANS = man/thermcon.1 man/thermcon-tables.5

completiondir = $(datadir)/bash-completion/completions
dist_completion_DATA = completion/thermcon

dist_doc_DATA = README.md \
	docs/adding-a-device.md \
	docs/architecture.md \
	docs/commissioning.md \
	docs/console.md docs/console.png \
	docs/devices.md \
	docs/first-contact.md \
	docs/gateways.md \
	docs/many-devices.md \
	docs/performance.md \
	docs/profinet.md \
	docs/programs.md \
	docs/report.md \
	docs/review.md \
	docs/troubleshooting.md \
	docs/tuning.md

scenariosdir = $(pkgdatadir)/scenarios
dist_scenarios_DATA = \
	scenarios/alarms.ini \
	scenarios/demo.ini \
	scenarios/integral.ini \
	scenarios/mixed.ini \
	scenarios/on-off.ini \
	scenarios/p-only.ini \
	scenarios/ramp-soak.ini \
	scenarios/review.ini \
	scenarios/rt7000-simulator.xml \
	scenarios/rt7000.ini

# As in an installation, it lies beside the directory with the tables.
CATALOGUE = locale/de/LC_MESSAGES/thermcon.mo
germandir = $(datadir)/locale/de/LC_MESSAGES
german_DATA = $(CATALOGUE)
$(CATALOGUE): po/de.po
	$(AM_V_GEN)$(MKDIR_P) $(@D) && $(MSGFMT) --check -o $@ $(srcdir)/po/de.po

# Every text of the source has its German, and none is left over.
check-po:
	$(srcdir)/po/extract thermcon.pot
	msgcmp $(srcdir)/po/de.po thermcon.pot
	msgcmp --use-fuzzy --use-untranslated thermcon.pot $(srcdir)/po/de.po

update-po:
	$(srcdir)/po/extract thermcon.pot
	msgmerge --quiet $(srcdir)/po/de.po thermcon.pot | msgattrib --no-obsolete -o de.po
	mv de.po $(srcdir)/po/de.po

# The program looks beside itself first, so it runs from the build tree.
all-local:
	$(AM_V_at)$(MKDIR_P) data
	$(AM_V_at)for name in tables scenarios; do \
		rm -f data/$$name && $(LN_S) "$(abs_srcdir)/$$name" data/$$name; \
	done

clean-local:
	rm -rf data locale uart fuzz thermcon.pot

EXTRA_DIST = quickstart .clang-format .clang-tidy .ci/layers .ci/run po/de.po po/extract \
	debian/changelog \
	debian/control \
	debian/copyright \
	debian/rules \
	debian/source/format \
	tests/data/backup-1.ini \
	tests/data/chosen-1.ini \
	tests/data/config-1.ini \
	tests/data/journal-1.jsonl \
	tests/data/log-1.csv \
	tests/data/port-1.ini \
	tests/data/program-1.csv \
	tests/data/program-further-1.csv \
	tests/data/project-1/project.ini \
	tests/data/project-1/as-found/tlk-1.ini \
	tests/data/project-1/reference/tlk-1.ini \
	tests/data/projects-1.ini \
	tests/data/register-list.csv \
	tests/data/scenario-1.ini \
	tests/data/table-1.ini \
	tests/data/table-1.json \
	tests/data/trace-1.trace \
	tests/fuzz/run \
	tests/fuzz/targets.c

if HAVE_TEST_LIBRARIES
check_PROGRAMS = tests/run-tests thermcon-sleepy

# The program with a clock that a test can put to sleep. It lies beside it, to find the same tables.
thermcon_sleepy_SOURCES = tests/support/sleepy_clock.c
thermcon_sleepy_LDADD = $(thermcon_OBJECTS) $(thermcon_LDADD)
thermcon_sleepy_DEPENDENCIES = $(thermcon_OBJECTS) libthermcon.a

tests_run_tests_CPPFLAGS = $(AM_CPPFLAGS) $(TEST_CFLAGS) \
	-DBUILD_DIRECTORY='"$(abs_builddir)"' -DSOURCE_DIRECTORY='"$(abs_srcdir)"'
tests_run_tests_LDADD = libthermcon.a $(DEPS_LIBS) $(TEST_LIBS)
TEST_SUPPORT = \
	tests/support/cuts.c tests/support/cuts.h \
	tests/support/display.c tests/support/display.h \
	tests/support/edit.c tests/support/edit.h \
	tests/support/logs.c tests/support/logs.h \
	tests/support/modbus_peer.c tests/support/modbus_peer.h \
	tests/support/network.c tests/support/network.h \
	tests/support/ovens.c tests/support/ovens.h \
	tests/support/plant.c tests/support/plant.h \
	tests/support/process.c tests/support/process.h \
	tests/support/projects.c tests/support/projects.h \
	tests/support/rig.c tests/support/rig.h \
	tests/support/scratch.c tests/support/scratch.h \
	tests/support/script.c tests/support/script.h \
	tests/support/server.c tests/support/server.h \
	tests/support/steps.c tests/support/steps.h \
	tests/support/witness.c tests/support/witness.h
tests_run_tests_SOURCES = $(TEST_SUPPORT) \
	tests/bus/gateway_test.c \
	tests/bus/line_fault_test.c \
	tests/bus/slow_device_test.c \
	tests/cli/cli_test.c \
	tests/cli/language_test.c \
	tests/cli/manual_test.c \
	tests/cli/matrix_test.c \
	tests/cli/registers_test.c \
	tests/cli/review_command_test.c \
	tests/cli/tune_test.c \
	tests/cli/words_test.c \
	tests/drivers/codec_test.c \
	tests/drivers/every_type_test.c \
	tests/drivers/makes_peer_test.c \
	tests/drivers/makes_test.c \
	tests/drivers/modbus_tcp_test.c \
	tests/drivers/peer_test.c \
	tests/drivers/row_kinds_test.c \
	tests/drivers/ssc_test.c \
	tests/drivers/tecon_test.c \
	tests/drivers/tlk_test.c \
	tests/drivers/ziehl_test.c \
	tests/jobs/backup_test.c \
	tests/jobs/foreign_log_test.c \
	tests/jobs/import_test.c \
	tests/jobs/log_test.c \
	tests/jobs/makes_restore_test.c \
	tests/jobs/program_cut_test.c \
	tests/jobs/program_test.c \
	tests/jobs/project_report_test.c \
	tests/jobs/project_test.c \
	tests/jobs/report_test.c \
	tests/jobs/restore_safety_test.c \
	tests/jobs/restore_test.c \
	tests/jobs/review_test.c \
	tests/jobs/soak_test.c \
	tests/jobs/step_return_test.c \
	tests/jobs/survey_test.c \
	tests/link/port_test.c \
	tests/profinet/profinet_codec_test.c \
	tests/profinet/profinet_station_test.c \
	tests/profinet/profinet_switch_test.c \
	tests/profinet/profinet_test.c \
	tests/sim/sim_test.c \
	tests/site/forecast_test.c \
	tests/site/identity_test.c \
	tests/site/progress_test.c \
	tests/site/remembered_test.c \
	tests/site/search_test.c \
	tests/site/sleep_test.c \
	tests/table/alarm_limits_test.c \
	tests/table/explain_test.c \
	tests/table/explanation_test.c \
	tests/table/modbus_check_test.c \
	tests/table/settings.c \
	tests/table/settings.h \
	tests/table/table_test.c \
	tests/table/value_test.c \
	tests/tuning/tuning_test.c \
	tests/ui/faceplate_test.c \
	tests/ui/job_screen_test.c \
	tests/ui/lesson_test.c \
	tests/ui/makes_screen_test.c \
	tests/ui/matrix_screen_test.c \
	tests/ui/program_files_test.c \
	tests/ui/project_screen_test.c \
	tests/ui/registers_screen_test.c \
	tests/ui/review_screen_test.c \
	tests/ui/screen_test.c \
	tests/ui/terminal_test.c \
	tests/ui/trend_test.c \
	tests/write/cut_test.c \
	tests/write/group_test.c \
	tests/write/journal_stream_test.c \
	tests/write/journal_test.c \
	tests/write/meaning_test.c \
	tests/write/resume_test.c \
	tests/write/steps_test.c \
	tests/write/undo_test.c \
	tests/write/write_test.c

# The tests mostly wait for their ptys, so more of them run at once than there are cores.
TEST_FLAGS = --jobs 8

# A user namespace lets anyone make the network namespaces of the PROFINET tests.
AS_ROOT = $$([ "$$(id -u)" != 0 ] && unshare -rn true 2>/dev/null && echo unshare -r)
check-local: $(check_PROGRAMS) check-po
	$(AS_ROOT) tests/run-tests $(TEST_FLAGS)

EXTRA_PROGRAMS = tests/run-bench
tests_run_bench_CPPFLAGS = $(tests_run_tests_CPPFLAGS)
tests_run_bench_LDADD = $(tests_run_tests_LDADD)
tests_run_bench_SOURCES = $(TEST_SUPPORT) \
	tests/bench/bus_bench.c \
	tests/bench/console_bench.c \
	tests/bench/cut_bench.c \
	tests/bench/figures.c tests/bench/figures.h \
	tests/bench/gateway_bench.c \
	tests/bench/job_bench.c \
	tests/bench/makes_bench.c \
	tests/bench/matrix_bench.c \
	tests/bench/profinet_bench.c \
	tests/bench/project_bench.c \
	tests/bench/soak_bench.c \
	tests/bench/trend_bench.c \
	tests/bench/tuning_bench.c
CLEANFILES = $(EXTRA_PROGRAMS)

# What glibc caches for each thread would count as growth of the heap in the soak.
bench: all tests/run-bench
	GLIBC_TUNABLES=glibc.malloc.tcache_count=0 $(AS_ROOT) tests/run-bench --jobs 1 $(BENCH_FLAGS)
else
check-local bench:
	@echo "The tests need Criterion, libmodbus and libvterm; ./quickstart check installs them." >&2
	@exit 1
endif

FUZZ_SECONDS = 120
fuzz: all
	$(srcdir)/tests/fuzz/run $(FUZZ_SECONDS) $(FUZZ_TARGETS)

# Installed, it must find its tables, scenarios and German by itself.
installcheck-local:
	cd / && "$(DESTDIR)$(bindir)/thermcon" status --demo tlk:1
	cd / && "$(DESTDIR)$(bindir)/thermcon" --help --lang de | grep -q Familien

# The manual's list of keys is the program's own; a test sees that they agree.
update-keys: all
	./thermcon keys --lang en >keys.txt
	sed -i -e '/update-keys/,/^\.Ed/{/^\./!d;}' $(srcdir)/man/thermcon.1
	sed -i -e '/update-keys/{n;r keys.txt' -e '}' $(srcdir)/man/thermcon.1
	rm keys.txt

include tests/systems.am

.PHONY: bench fuzz check-po update-keys update-po
