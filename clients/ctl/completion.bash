# bash completion for panelguardctl
# shellcheck shell=bash

_panelguardctl() {
  local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]}
  local command='' word words connector
  local -A flags=(
    [status]='' [get]='--percent' [set]='--fade' [up]='' [down]='' [on]='' [off]='' [frequency]=''
    [limit]='--min --max --clear --gate' [backlight]='' [gate]='' [watch]='--waybar' [audit]='--strict'
    [metrics]='--output' [reload]='' [inhibit]='--why' [wake]='' [identify]='--explain'
    [spec]='--list' [firmware]='' [validate]='' [report]='--entry'
    [sleep]='' [ambient]=''
    [calibrate]='--restore'
  )
  for word in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
    [[ -z $command && -n $word && -n ${flags[$word]+known} ]] && command=$word
  done

  case $previous in
    -p | --panel)
      for connector in /sys/class/drm/card*-*; do
        [[ -e $connector ]] && words+=" ${connector#*/card*-}"
      done
      ;;
    --min) words='min max current maker none' ;;
    --max) words='min max current none' ;;
    -o | --output | --database | --config-dir) compopt -o default ;;
    *)
      if [[ $current == -* ]]; then
        words="--help --json --panel ${command:+${flags[$command]}}"
      elif [[ -z $command ]]; then
        words=${!flags[*]}
      elif [[ $command == inhibit ]]; then
        words=$(compgen -c -- "$current")
      elif [[ $command == backlight ]]; then
        words=auto
        for word in /sys/class/backlight/*; do [[ -e $word ]] && words+=" ${word##*/}"; done
      elif [[ $command == gate ]]; then
        words='on off auto'
      elif [[ $command == ambient ]]; then
        words='on off'
      elif [[ $command =~ ^(identify|firmware|validate|report)$ ]]; then
        compopt -o default
      fi
      ;;
  esac
  mapfile -t COMPREPLY < <(compgen -W "${words-}" -- "$current")
}

complete -F _panelguardctl panelguardctl
