NEIRO = neiro

check:
	$(NEIRO) test sounds --junit report.xml --artifacts failures

# Naming the scores, and not the folder, gives a new one its golden file.
update:
	$(NEIRO) test --update --dry sounds/*.score

clean:
	rm -rf report.xml failures

.PHONY: check update clean
