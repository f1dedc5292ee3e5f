# Table 1 of the paper, measured: how time grows with size. Needs GNU make, gnuplot, flock and the
# poly-* commands. `make` writes results/table.txt, and a plot for each row.
#
# To study something else, copy this file and change the rows. A row has sizes, the exponent that
# it should show, a command that prints the input of size $*, and one that works on the input $<.

ROWS = beer vispairs l1sum l1 l2
OUT = results
REPEATS = 3

beer.sizes = 500 1000 2000 4000
beer.paper = 2
beer.input = poly-generate pickets $*
beer.work = poly-diagonals $< | poly-trapezoids | poly-beer

vispairs.sizes = 50000 100000 200000 400000 800000
vispairs.paper = 1.33
vispairs.input = poly-generate coast 1000 | poly-generate points $*
vispairs.work = poly-generate coast 1000 | poly-vispairs --points $<

l1sum.sizes = 250000 500000 1000000 2000000 4000000
l1sum.paper = 1
l1sum.input = poly-generate regular 4 | poly-generate points $*
l1sum.work = poly-l1 --point-set $<

l1.sizes = 100000 200000 400000 800000 1600000
l1.paper = 1
l1.input = poly-generate coast $*
l1.work = poly-l1 $<

l2.sizes = 500 1000 2000 4000
l2.paper = 2
l2.input = poly-generate round $*
l2.work = poly-l2 --corners $<

# ---- Nothing below depends on the rows. ----

SHELL = bash
.SHELLFLAGS = -eo pipefail -c
export LC_ALL = C
.DELETE_ON_ERROR:
.SECONDARY:

# Each file is written under another name and then moved, so an interrupt leaves none half done.
# A timing holds the lock alone and all other work shares it, so `make -j` does not skew the times.
SHARED = exec 9>$(OUT)/lock; flock --shared 9
ALONE = exec 9>$(OUT)/lock; flock --exclusive 9

# Least squares on the logarithms.
FIT = { x = log($$1); y = log($$2); n++; sx += x; sy += y; sxx += x * x; sxy += x * y } \
	END { printf "%.2f\n", (n * sxy - sx * sy) / (n * sxx - sx * sx) }

.PHONY: all clean
all: $(OUT)/table.txt $(ROWS:%=$(OUT)/%.svg)
	@cat $<

clean:
	rm -rf $(OUT)

$(OUT):
	mkdir -p $@

define ROW
$(OUT)/$1-%.input: | $(OUT)
	$$(SHARED); $$($1.input) >$$@.new; mv $$@.new $$@

$(OUT)/$1-%.time: $(OUT)/$1-%.input
	$$(ALONE); for run in $$$$(seq $$(REPEATS)); do \
		start=$$$$EPOCHREALTIME; $$($1.work) >$$@.output; echo $$$$start $$$$EPOCHREALTIME; \
	done | awk 'NR == 1 || $$$$2 - $$$$1 < least { least = $$$$2 - $$$$1 } END { print $$*, least }' >$$@.new; \
	mv $$@.new $$@

$(OUT)/$1.times: $($1.sizes:%=$(OUT)/$1-%.time)
	cat $$^ >$$@.new; mv $$@.new $$@
endef
$(foreach row,$(ROWS),$(eval $(call ROW,$(row))))

$(OUT)/%.row: $(OUT)/%.times
	exponent=$$(awk '$(FIT)' $<); printf '%-10s %6s %9s\n' $* $($*.paper) $$exponent >$@.new; mv $@.new $@

$(OUT)/table.txt: $(ROWS:%=$(OUT)/%.row)
	{ printf '%-10s %6s %9s\n' row paper measured; cat $^; } >$@.new; mv $@.new $@

$(OUT)/%.svg: $(OUT)/%.times
	$(SHARED); read -r size time < <(tail -n 1 $<); gnuplot -e "set terminal svg background 'white'; \
		set logscale xy; set title '$*'; set xlabel 'size'; set ylabel 'seconds'; set key top left; \
		plot '$<' with points pointtype 7 title 'measured', \
		$$time * (x / $$size) ** $($*.paper) title 'exponent $($*.paper)'" >$@.new; mv $@.new $@
