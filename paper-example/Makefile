# The digits are written on every run, so that a changed or missing certificate cannot leave old ones behind.
.PHONY: paper.pdf digits.tex
.DELETE_ON_ERROR:

paper.pdf: paper.tex digits.tex
	pdflatex -interaction=nonstopmode -halt-on-error paper.tex

digits.tex:
	truthbound table certificates --format latex-macros > $@.partial
	mv $@.partial $@
