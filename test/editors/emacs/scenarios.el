;;; scenarios.el --- Does what a user would; an error makes Emacs exit with 255  -*- lexical-binding: t -*-

(defconst scenario-root default-directory)
(defconst scenario-rover "rover/model/rover.xmi")
(defconst scenario-patience 60)

(setq eglot-sync-connect t
      eglot-connect-timeout scenario-patience
      make-backup-files nil)

;; The default of ten seconds is too little for a busy machine.
(advice-add 'jsonrpc-request :filter-args (lambda (args) (append args (list :timeout scenario-patience))))

(defun scenario-wait (what condition)
  (let ((deadline (+ (float-time) scenario-patience)))
    (while (not (funcall condition))
      (when (> (float-time) deadline) (error "Waited in vain for %s" what))
      (accept-process-output nil 0.02))))

(defun scenario-same (actual expected)
  (unless (equal actual expected) (error "%S is not %S" actual expected)))

(defun scenario-open (file)
  (find-file (expand-file-name file scenario-root))
  ;; `eglot-ensure' waits for the command loop, which batch mode does not have.
  (apply #'eglot (eglot--guess-contact)))

(defun scenario-go-to (text)
  (goto-char (point-min))
  (search-forward text)
  (goto-char (match-beginning 0)))

(defun scenario-jump (text file name)
  (scenario-go-to text)
  (xref-find-definitions text)
  (set-buffer (window-buffer))
  (scenario-same (file-name-nondirectory buffer-file-name) file)
  (scenario-same (looking-at-p (format ".*name=\"%s\"" name)) t))

(defun scenario-file-types ()
  (pcase-dolist (`(,name ,text ,mode)
                 '(("empty.ecore" "" emf-mode)
                   ("own.machine" "<?xml version='1.0'?>\n<m:Machine\n xmlns:xmi='http://www.omg.org/XMI'/>" emf-mode)
                   ("about.xsd" "<?xml version='1.0'?>\n<xsd:schema xmlns:xmi='http://www.omg.org/XMI'/>" nxml-mode)
                   ("pom.xml" "<project/>" nxml-mode)))
    (write-region text nil name)
    (scenario-same (buffer-local-value 'major-mode (find-file-noselect name)) mode)))

(defun scenario-diagnostics ()
  (scenario-open scenario-rover)
  (flymake-start)
  (scenario-wait "a diagnostic" #'flymake-diagnostics)
  (scenario-go-to "supliers")
  (scenario-same (flymake-diagnostics (point)) (flymake-diagnostics))
  (forward-char 2)
  (insert "p")
  ;; Batch mode is never idle, which is when eglot sends changes.
  (eglot--signal-textDocument/didChange)
  (scenario-wait "no diagnostic" (lambda () (null (flymake-diagnostics)))))

(defun scenario-jumps ()
  (scenario-open scenario-rover)
  (scenario-jump "_Lk40vA" "suppliers.xmi" "Lumen Optics")
  (switch-to-buffer "rover.xmi")
  (scenario-jump "_D8ur4Q" "alloys.xmi" "Duralumin")
  (scenario-jump "_mA13lw" "metals.xmi" "Aluminium"))

(defun scenario-hover ()
  (scenario-open scenario-rover)
  (scenario-go-to "_t9RqEw")
  (let (shown)
    (eglot-hover-eldoc-function (lambda (text &rest _) (setq shown text)))
    (scenario-wait "a hover" (lambda () shown))
    (unless (string-match-p "Torque Works" shown) (error "The hover says %s" shown))))

(defun scenario-completion ()
  (scenario-open scenario-rover)
  (scenario-go-to "_x3Gm9A\" to=")
  (delete-char 7)
  (insert "Left")
  (eglot--signal-textDocument/didChange)
  (completion-at-point)
  (scenario-same (string-trim (thing-at-point 'line)) "<links bus=\"i2c\" from=\"_w8Lc2g\" to=\"_Qb71sw\"/>"))

(defun scenario-preview ()
  (scenario-open "catalog/model/machines.ecore")
  (scenario-go-to "name=\"Motor\"")
  (dolist (of-object '(nil t))
    (let (opened)
      (cl-letf (((symbol-function 'browse-url-of-file) (lambda (file) (setq opened file))))
        (emf-preview of-object))
      (with-temp-buffer
        (insert-file-contents opened)
        (delete-file opened)
        (scenario-go-to ">watts: EInt<")
        (scenario-same (not (string-search ">Sensor<" (buffer-string))) of-object)))))

(defun scenario-rename ()
  (scenario-open "catalog/model/machines.ecore")
  (scenario-go-to "grams\"")
  ;; Eglot asks before it edits a file that is not open.
  (advice-add 'y-or-n-p :override #'always)
  (eglot-rename "mass")
  (save-some-buffers t))
